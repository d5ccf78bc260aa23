"""The list of sectors, as one economy and a world of them both have it."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from pydantic import Field

from ccge.common.aliases import Mask
from ccge.common.record import Record
from ccge.common.text import excerpt, listing

TRADED = 0.2
"""A good of unknown kind is a product if imports and exports together exceed this share of its supply."""


class OwnElasticities(Record):
    """What the tables' elasticities.csv gave for one sector. `slope` is κ, one over the elasticity of supply."""

    slope: float | None = Field(default=None, ge=0)
    armington: float | None = Field(default=None, ge=0, le=100)
    export_demand: float | None = Field(default=None, ge=1.1, le=100)


@dataclass(frozen=True, eq=False)
class Sectors:
    """`known_kinds` is empty for a sector whose kind the tables don't tell. Then `traded` (n,) decides it."""

    codes: pd.Index
    names: tuple[str, ...]
    groups: tuple[str, ...]
    known_kinds: tuple[str, ...]
    traded: Mask
    elasticities: dict[str, OwnElasticities]

    @cached_property
    def labels(self) -> tuple[tuple[str, str], ...]:
        return tuple(zip(self.codes, self.names, strict=True))

    @cached_property
    def members(self) -> dict[str, np.ndarray]:
        """The positions of each group's sectors, with the groups in the order of the table."""
        groups = np.array(self.groups, object)
        return {group: np.flatnonzero(groups == group) for group in dict.fromkeys(self.groups)}

    @cached_property
    def guessed(self) -> Mask:
        return np.array([not kind for kind in self.known_kinds])

    @cached_property
    def kinds(self) -> np.ndarray:
        return np.where(self.guessed, np.where(self.traded, "product", "service"), self.known_kinds)

    @cached_property
    def goods(self) -> Mask:
        """All but the services."""
        return np.asarray(self.kinds != "service")

    def close_to(self, code: str, others: Sequence[str] = ()) -> str:
        """A sentence, after a space, with `others` and the sectors that an unknown code may mean. Empty if none."""
        wanted, names = excerpt(code).casefold(), dict(self.labels)
        near = [
            each for each, name in self.labels if each.casefold().lstrip("0") == wanted or wanted in name.casefold()
        ]
        near = near[:3] or difflib.get_close_matches(excerpt(code), list(names), 3, 0.75)
        found = [*others[:2], *(f"{each} ({names[each]})" for each in near)]
        return f" Close to it: {listing(found)}." if found else ""
