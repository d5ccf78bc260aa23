"""What the keys of a scenario's levers name: sectors, groups, partners and countries, by code or by name."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np

from ccge.common.errors import ScenarioError
from ccge.common.text import excerpt, listing
from ccge.levers import EVERYTHING, GOODS, LEVERS, SERVICES
from ccge.parameters.sectors import Sectors

Kind = Literal["all", "wide", "group", "one"]
_NARROWNESS = {"all": 0, "wide": 1, "group": 2, "one": 3}
MOST_LISTED = 40


@dataclass(frozen=True, eq=False)
class Named:
    """Some sectors, or some countries: `one`, a `group` or bloc, `wide` for goods or services, or `all`.

    key: its own spelling, which is a code where it has one. members: their positions.
    """

    kind: Kind
    key: str
    name: str
    members: np.ndarray

    @cached_property
    def first(self) -> int:
        return int(self.members[0])

    @property
    def narrowness(self) -> int:
        return _NARROWNESS[self.kind]


class Directory:
    """Finds an entry by its exact key, or else by its key or name in any letter case. The earlier entry wins."""

    def __init__(self, entries: Iterable[Named]) -> None:
        entries = list(entries)
        shared = Counter(_folded(entry.name) for entry in entries if entry.kind == "one")
        self.exact = {entry.key: entry for entry in reversed(entries)}
        self._loose = {_folded(entry.name): entry for entry in reversed(entries) if shared[_folded(entry.name)] < 2}
        # Spreadsheets drop the zeros in front of a code.
        bare = Counter(entry.key.lstrip("0") for entry in entries if entry.key.isdigit())
        self._loose |= {short: entry for entry in entries if bare[short := entry.key.lstrip("0")] == 1}
        self._loose |= {_folded(entry.key): entry for entry in reversed(entries)}

    def find(self, text: str) -> Named | None:
        return self.exact.get(text) or self._loose.get(_folded(text))


@lru_cache(32)
def sector_directory(sectors: Sectors, singly: bool = True, grouped: bool = True) -> Directory:
    """The keys that name goods. With both `singly` and `grouped` off, only the three that every economy has."""
    places, goods = np.arange(len(sectors.codes)), sectors.goods
    ones = [Named("one", code, name, places[j : j + 1]) for j, (code, name) in enumerate(sectors.labels) if singly]
    groups = [Named("group", group, group, members) for group, members in sectors.members.items() if grouped]
    wide = [Named("wide", GOODS, GOODS, places[goods]), Named("wide", SERVICES, SERVICES, places[~goods])]
    # A table's group "Services" is meant only when it is spelled so.
    groups.sort(key=lambda group: group.key not in (GOODS, SERVICES, EVERYTHING))
    shadowing = sum(group.key in (GOODS, SERVICES, EVERYTHING) for group in groups)
    everything = Named("all", EVERYTHING, "everything", places)
    return Directory([*ones, *groups[:shadowing], *wide, everything, *groups[shadowing:]])


def split_key(key: str, directories: Sequence[Directory]) -> tuple[Named, ...] | None:
    """One entry of each directory, from a key such as `USA/CHN/goods`. A name may itself hold a slash."""
    first, *rest = directories
    if not rest:
        return (found,) if (found := first.find(key)) else None
    cut = -1
    while (cut := key.find("/", cut + 1)) >= 0:
        if (found := first.find(key[:cut])) and (others := split_key(key[cut + 1 :], rest)):
            return found, *others
    return None


def split_keys(keys: Sequence[str], directories: Sequence[Directory]) -> list[Any]:
    """`split_key` for the thousands of a schedule. Those that are spelled exactly are looked up column by column."""
    cuts = [key.split("/") for key in keys]
    if set(map(len, cuts)) != {len(directories)}:
        return [split_key(key, directories) for key in keys]
    columns = map(map, [directory.exact.get for directory in directories], zip(*cuts, strict=True))
    found = zip(keys, zip(*columns, strict=True), strict=True)
    return [parts if all(parts) else split_key(key, directories) for key, parts in found]


def refuse_unknown(title: str, problems: Sequence[tuple[str, str]]) -> ScenarioError:
    """One error for all the keys that name nothing. Each comes with the part of it that is unknown, and why."""
    reasons = dict(problems)
    if len(reasons) == 1:
        return ScenarioError(problems[0][1])
    names = listing([f"'{excerpt(part)}'" for part in reasons], MOST_LISTED)
    return ScenarioError(f"'{title}' knows none of these {len(reasons):,} keys: {names}. {problems[0][1]}")


def refuse_repeats(keys: Iterable[tuple[str, str, str]]) -> None:
    """Each is a lever, a key as it was given, and that key's own spelling."""
    seen: dict[tuple[str, str], str] = {}
    for lever, given, own in keys:
        if (earlier := seen.setdefault((lever, own), given)) != given:
            raise ScenarioError(
                f"The {LEVERS[lever].noun} '{excerpt(given)}' is given twice: '{excerpt(earlier)}' names the same. "
                "Give it one size."
            )


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())
