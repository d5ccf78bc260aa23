"""From all the sheets that may hold flows to one table a year."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ccge.common.errors import TableError
from ccge.reading.accounts.choosing import Choice, choose, read_marked, which_one
from ccge.reading.accounts.diagnosis import is_square
from ccge.reading.accounts.flows import Flows, attempt
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.joining import has_income, is_matrix
from ccge.reading.blocks.finding import Block, as_one_table, find_blocks, loose_text, marked_block
from ccge.reading.blocks.grid import Grid, ambiguous_numbers
from ccge.reading.blocks.headers import no_header
from ccge.reading.files.catalog import Catalog, is_called_flows, year_in_name
from ccge.reading.files.limits import TooLargeError
from ccge.reading.files.sources import Entry
from ccge.reading.questions import ChoiceError
from ccge.reading.vocabulary.titles import year_of
from ccge.tables.data import UNDATED
from ccge.tables.labels import listing, quoted, words

_YEARS = re.compile(r" ?(19|20)\d\d( \d\d\b)?")
UsualRoles = Callable[[Sequence[Grid]], Mapping[str, str]]
"""Roles that a publisher's own conventions add to the mapping, given a year's tables."""


@dataclass(eq=False)
class Shelf:
    """The tables found so far in each entry, and why any entry could not be read."""

    catalog: Catalog
    given: Given
    blocks: dict[Entry, list[Block]] = field(default_factory=dict)
    faults: dict[Entry, TableError] = field(default_factory=dict)
    _texts: dict[str, list[str]] = field(default_factory=dict)

    def open(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if entry in self.blocks:
                continue
            self.blocks[entry] = []
            try:
                found = find_blocks(entry.sheet(), self.given.listed, self.given.budget)
                self.blocks[entry] = found or self.as_one(entry)
            except TableError as error:
                if is_called_flows(entry) or isinstance(error, TooLargeError):
                    raise
                self.faults[entry] = error
            if is_called_flows(entry) and not self.blocks[entry]:
                raise no_header(entry.name)

    def as_one(self, entry: Entry) -> list[Block]:
        """An entry's sheet taken as a single square table, if it can be."""
        block = as_one_table(entry.sheet(), self.given.listed, self.given.budget)
        return [block] if block else []

    def texts(self, path: str) -> list[str]:
        """What a workbook's sheets of contents and notes say."""
        if path not in self._texts:
            entries = [e for e in self.catalog.beside if e.path == path and e.title and not self.blocks.get(e)]
            self._texts[path] = [
                text for entry in entries[:5] if entry not in self.faults for text in loose_text(entry.sheet)
            ]
        return self._texts[path]

    def entry_of(self, grid: Grid) -> Entry:
        return next(e for e, found in self.blocks.items() if any(b.grids[0].sheet is grid.sheet for b in found))

    def by_year(self) -> dict[str, list[Block]]:
        """Tables that name no year go with the only year that is named."""
        years = defaultdict(list)
        for entry, blocks in self.blocks.items():
            named = year_in_name(entry) if blocks else ""
            titled = named or year_of(title for block in blocks for title in block.grids[0].titles)
            for block in blocks:
                years[block.year or titled or year_of(self.texts(entry.path)) or UNDATED].append(block)
        dated = [year for year, blocks in years.items() if year != UNDATED and any(map(_may_be_flows, blocks))]
        if UNDATED in years and dated:
            undated = years.pop(UNDATED)
            if lone := [e for block in undated if is_called_flows(e := self.entry_of(block.grids[0]))]:
                raise TableError(f"{lone[0].name} names no year. Put the year in its name, as in flows_2017.")
            years[dated[0]] += undated if len(dated) == 1 else []
        return dict(sorted(years.items()))


def read_years(shelf: Shelf, year: str, usual: UsualRoles) -> dict[str, Choice]:
    """Each year's choice, sound or not. `year` dates a lone table, or picks one of several."""
    catalog, given = shelf.catalog, shelf.given
    if given.areas:
        return _marked(shelf, year)
    shelf.open(catalog.flows + catalog.spare * bool(given.sheet))
    choices = _choices(shelf, year, usual, {})
    if any(entry not in shelf.blocks for entry in catalog.spare) and not (
        choices and all(choice.settled for choice in choices.values())
    ):
        shelf.open(catalog.spare)
        choices = _choices(shelf, year, usual, choices)
    if choices:
        return choices
    if shelf.faults:
        raise next(iter(shelf.faults.values()))
    entries = [*shelf.blocks]
    if len(entries) == 1:
        raise no_header(entries[0].name)
    raise TableError(
        f"No table of flows was found among {listing(entry.name for entry in entries)}. A table has the sectors' codes "
        "across the top and down the side, rows of value added and columns of final demand."
    )


def _marked(shelf: Shelf, year: str) -> dict[str, Choice]:
    """The table that the user pointed at, under the decimal mark with which it balances."""
    given, areas = shelf.given, shelf.given.areas
    if "flows" not in areas or len({area.sheet for role, area in areas.items() if role != "supply"} - {""}) > 1:
        raise TableError("Mark the flows between sectors, and their final uses and value added on the same sheet.")
    blocks = []
    for own in filter(
        None, [{r: area for r, area in areas.items() if (r == "supply") == kind} for kind in (False, True)]
    ):
        entry = _entry_called(shelf, (own.get("flows") or own["supply"]).sheet, year)
        blocks.append(marked_block(entry.sheet(), own, given.budget))
        shelf.blocks.setdefault(entry, []).append(blocks[-1])
    year = year or next(iter(shelf.by_year()))
    tried = [
        attempt(use, read_marked, use, blocks[1].under(use.mark) if blocks[1:] else None, given)
        for use in blocks[0].grids
    ]
    sound = [flows for flows in tried if flows.sound]
    if len(sound) > 1 and not sound[0].grids[0].conventional and not np.array_equal(sound[0].values, sound[1].values):
        raise ambiguous_numbers(*blocks[0].grids)
    return {year: Choice((sound or tried)[0], [])}


def _entry_called(shelf: Shelf, title: str, year: str) -> Entry:
    """The sheet with this title; or, in another edition, with another year in it; or the only one."""
    sheets, plain = shelf.given.sheets, _YEARS.sub("", words(title))
    like = sorted(label for label in sheets if _YEARS.sub("", words(label)) == plain)
    dated, exact = [x for x in like if year and year in x], [x for x in like if words(x) == words(title)]
    others = [label for label, entry in sheets.items() if entry not in shelf.catalog.others.values()]
    if found := dated or exact or like[-1:] or others * (len(others) == 1):
        return sheets[found[0]]
    raise TableError(f"No sheet is called {quoted(title)}. There are {listing(sheets, 12)}.")


def _years(shelf: Shelf, wanted: str) -> dict[str, list[Block]]:
    """The tables of each year that has flows, as far as the user wants them."""
    years = shelf.by_year()
    if len(years) > 1:
        named = {year_in_name(entry) for entry in shelf.blocks if is_called_flows(entry)}
        years = {y: blocks for y, blocks in years.items() if y in named or any(map(_may_be_flows, blocks))} or years
    if wanted and len(years) > 1:
        if wanted not in years:
            raise TableError(f"There is no table for the year {wanted}. The files have {', '.join(years)}.")
        years = {wanted: years[wanted]}
    return _narrowed({wanted or year: blocks for year, blocks in years.items()}, shelf.given.sheet)


def _choices(shelf: Shelf, wanted: str, usual: UsualRoles, earlier: Mapping[str, Choice]) -> dict[str, Choice]:
    choices = {}
    for year, blocks in _years(shelf, wanted).items():
        if year in earlier and earlier[year].settled:
            choices[year] = earlier[year]
        elif year in earlier or not any(choice.flows.sound for choice in earlier.values()):
            grids = [block.grids[0] for block in blocks]
            given = replace(shelf.given, mapping={**usual(grids), **shelf.given.mapping})
            choices[year] = choose(blocks, given, _picked(grids, given.sheet))
            _refuse_twins(shelf, choices[year], year)
            if not choices[year].flows.sound:
                choices[year] = _taken_whole(shelf, blocks, given) or choices[year]
    return choices


def _taken_whole(shelf: Shelf, blocks: list[Block], given: Given) -> Choice | None:
    """A year's only sheet as one table, if it balances so: shuffled lines or few sectors can pass for several."""
    entries = {shelf.entry_of(block.grids[0]) for block in blocks}
    if len(entries) > 1 or len(blocks) < len(shelf.blocks[entry := entries.pop()]) or given.sheet:
        return None
    try:
        whole = shelf.as_one(entry)
        choice = choose(whole, given, None) if whole else None
    except TableError:
        return None
    if choice is None or not choice.flows.sound:
        return None
    shelf.blocks[entry] = whole
    return choice


def _may_be_flows(block: Block) -> bool:
    grid = block.grids[0]
    return is_square(grid) or (is_matrix(grid) and has_income(grid))


def _picked(grids: Sequence[Grid], sheet: str) -> set[str] | None:
    """The names of the tables that the user's words pick: those that are called just that, or else that have them."""
    if not sheet:
        return None
    exact = {grid.name for grid in grids if words(sheet) in (words(grid.short_name), words(grid.name))}
    return exact or {grid.name for grid in grids if f" {words(sheet)} " in f" {words(grid.name)} "}


def _narrowed(years: dict[str, list[Block]], sheet: str) -> dict[str, list[Block]]:
    """The years that have the user's choice, and in them one country's tables."""
    every = [block for blocks in years.values() for block in blocks]
    picked = _picked([block.grids[0] for block in every], sheet)
    chosen = [block for block in every if picked is None or block.grids[0].name in picked]
    if every and not chosen:
        names = list(dict.fromkeys(block.grids[0].short_name for block in every if _may_be_flows(block)))
        raise ChoiceError(f"No table is called {quoted(sheet)}. There are {listing(names, 12)}.", names)
    places = list(dict.fromkeys(block.place for block in chosen if block.place))
    if len(places) > 1:
        raise ChoiceError(f"The tables are for {listing(places, 12)}. Choose one.", places)
    kept = set(chosen)
    return {
        year: [block for block in blocks if not block.place or block.place in places]
        for year, blocks in years.items()
        if kept.intersection(blocks)
    }


def _refuse_twins(shelf: Shelf, choice: Choice, year: str) -> None:
    """Two files that are both called a year's flows are a mistake, even if one of them reads."""
    tried: list[Flows] = [choice.flows, *choice.rivals]
    entries = {shelf.entry_of(flows.grids[0]): flows for flows in tried if flows.kind == choice.flows.kind}
    called = [flows.grids[0] for entry, flows in entries.items() if is_called_flows(entry)]
    if len(called) > 1 and not shelf.given.sheet:
        raise which_one(called, f"flows of {year}")
