"""From all the sheets that may hold flows to one table a year."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ccge.common.errors import TableError
from ccge.reading.accounts.choosing import choose, which_one
from ccge.reading.accounts.diagnosis import is_square
from ccge.reading.accounts.flows import Flows
from ccge.reading.accounts.given import Given
from ccge.reading.accounts.joining import has_income, is_matrix
from ccge.reading.accounts.publishers import usual_roles
from ccge.reading.blocks.finding import as_one_table, find_grids, loose_text
from ccge.reading.blocks.grid import Grid
from ccge.reading.blocks.headers import no_header
from ccge.reading.blocks.marks import marked_grid
from ccge.reading.files.catalog import Catalog, is_called_flows, year_in_name
from ccge.reading.files.limits import TooLargeError
from ccge.reading.files.sources import Entry
from ccge.reading.questions import ChoiceError
from ccge.reading.vocabulary.titles import year_of
from ccge.tables.data import UNDATED
from ccge.tables.labels import listing, quoted, words

_YEARS = re.compile(r" ?(19|20)\d\d( \d\d\b)?")


@dataclass(eq=False)
class Shelf:
    """The tables found so far in each entry, and why any entry could not be read."""

    catalog: Catalog
    given: Given
    grids: dict[Entry, list[Grid]] = field(default_factory=dict)
    faults: dict[Entry, TableError] = field(default_factory=dict)
    _texts: dict[str, list[str]] = field(default_factory=dict)

    def open(self, entries: Iterable[Entry]) -> None:
        for entry in (each for each in entries if each not in self.grids):
            try:
                self.grids[entry] = find_grids(entry.sheet(), self.given.listed, self.given.budget)
            except TableError as error:
                if is_called_flows(entry) or isinstance(error, TooLargeError):
                    raise
                self.grids[entry], self.faults[entry] = [], error
            if is_called_flows(entry) and not self.grids[entry]:
                raise no_header(entry.name)

    def texts(self, path: str) -> list[str]:
        """What a workbook's sheets of contents and notes say."""
        if path not in self._texts:
            entries = [e for e in self.catalog.beside if e.path == path and e.title and not self.grids.get(e)]
            self._texts[path] = [text for e in entries[:5] if e not in self.faults for text in loose_text(e.sheet)]
        return self._texts[path]

    def entry_of(self, grid: Grid) -> Entry:
        return next(e for e, found in self.grids.items() if any(x.sheet is grid.sheet for x in found))

    def by_year(self) -> dict[str, list[Grid]]:
        """Tables that name no year go with the only year that is named."""
        years = defaultdict(list)
        for entry, grids in self.grids.items():
            named = year_in_name(entry) if grids else ""
            titled = named or year_of(title for grid in grids for title in grid.titles)
            for grid in grids:
                years[grid.year or titled or year_of(self.texts(entry.path)) or UNDATED].append(grid)
        dated = [year for year, grids in years.items() if year != UNDATED and any(map(_may_be_flows, grids))]
        if UNDATED in years and dated:
            undated = years.pop(UNDATED)
            if lone := [e for grid in undated if is_called_flows(e := self.entry_of(grid))]:
                raise TableError(f"{lone[0].name} names no year. Put the year in its name, as in flows_2017.")
            years[dated[0]] += undated if len(dated) == 1 else []
        return dict(sorted(years.items()))


def read_years(shelf: Shelf, year: str) -> dict[str, Flows]:
    """Each year's flows, sound or not. `year` dates a lone table, or picks one of several."""
    catalog, given = shelf.catalog, shelf.given
    if given.areas:
        return _marked(shelf, year)
    shelf.open(catalog.flows + catalog.spare * bool(given.sheet))
    choices = _choices(shelf, year, {})
    if not (choices and all(map(_is_settled, choices.values()))) and set(catalog.spare) - set(shelf.grids):
        shelf.open(catalog.spare)
        choices = _choices(shelf, year, choices)
    if choices:
        return choices
    if shelf.faults or len(shelf.grids) == 1:
        raise next(iter(shelf.faults.values()), no_header(catalog.flows[0].name))
    raise TableError(
        f"No table of flows was found among {listing(entry.name for entry in shelf.grids)}. A table has the sectors' "
        "codes across the top and down the side, rows of value added and columns of final demand."
    )


def _is_settled(flows: Flows) -> bool:
    """Whether no further table could improve on it."""
    return flows.sound and not flows.guessed and not flows.has_estimated_imports


def _marked(shelf: Shelf, year: str) -> dict[str, Flows]:
    """The table that the user pointed at, with any supply table that goes with it."""
    given, marked = shelf.given, []
    use, supply = ({role: x for role, x in given.areas.items() if (role == "supply") == kind} for kind in (False, True))
    if "flows" not in use or len({area.sheet for area in use.values()} - {""}) > 1:
        raise TableError("Mark the flows between sectors, and their final uses and value added on the same sheet.")
    for areas in filter(None, (use, supply)):
        entry = _entry_called(shelf, (areas.get("flows") or areas["supply"]).sheet, year)
        marked.append(marked_grid(entry.sheet(), areas, given.budget))
        shelf.grids.setdefault(entry, []).append(marked[-1])
    return {year or next(iter(shelf.by_year())): choose(marked, given)}


def _entry_called(shelf: Shelf, title: str, year: str) -> Entry:
    """The sheet with this title; or, in another edition, with another year in it; or the only one."""
    sheets, plain = shelf.given.sheets, _YEARS.sub("", words(title))
    like = sorted(label for label in sheets if _YEARS.sub("", words(label)) == plain)
    dated, exact = [x for x in like if year and year in x], [x for x in like if words(x) == words(title)]
    others = [label for label, entry in sheets.items() if entry not in shelf.catalog.others.values()]
    if found := dated or exact or like[-1:] or others * (len(others) == 1):
        return sheets[found[0]]
    raise TableError(f"No sheet is called {quoted(title)}. There are {listing(sheets, 12)}.")


def _years(shelf: Shelf, wanted: str) -> dict[str, list[Grid]]:
    """The tables of each year that has flows, as far as the user wants them."""
    years = shelf.by_year()
    if len(years) > 1:
        named = {year_in_name(entry) for entry in shelf.grids if is_called_flows(entry)}
        years = {y: grids for y, grids in years.items() if y in named or any(map(_may_be_flows, grids))} or years
    if wanted and len(years) > 1:
        if wanted not in years:
            raise TableError(f"There is no table for the year {wanted}. The files have {', '.join(years)}.")
        years = {wanted: years[wanted]}
    return _narrowed({wanted or year: grids for year, grids in years.items()}, shelf.given.sheet)


def _choices(shelf: Shelf, wanted: str, earlier: Mapping[str, Flows]) -> dict[str, Flows]:
    choices = {}
    for year, grids in _years(shelf, wanted).items():
        if year in earlier and _is_settled(earlier[year]):
            choices[year] = earlier[year]
        elif year in earlier or not any(flows.sound for flows in earlier.values()):
            given = replace(shelf.given, mapping={**usual_roles(grids), **shelf.given.mapping})
            flows = choose(grids, given, _picked(grids, given.sheet))
            _refuse_twins(shelf, flows, year)
            choices[year] = flows if flows.sound else _taken_whole(shelf, grids, given) or flows
    return choices


def _taken_whole(shelf: Shelf, grids: list[Grid], given: Given) -> Flows | None:
    """A year's only sheet as one table, if it balances so: shuffled lines or few sectors can pass for several."""
    entry = shelf.entry_of(grids[0])
    if grids == shelf.grids[entry] and not given.sheet:
        with suppress(TableError):
            whole = as_one_table(entry.sheet(), given.listed, given.budget)
            if whole and (flows := choose(whole, given)).sound:
                shelf.grids[entry] = whole
                return flows
    return None


def _may_be_flows(grid: Grid) -> bool:
    return is_square(grid) or (is_matrix(grid) and has_income(grid))


def _picked(grids: Sequence[Grid], sheet: str) -> set[str] | None:
    """The names of the tables that the user's words pick: those that are called just that, or else that have them."""
    if not sheet:
        return None
    exact = {grid.name for grid in grids if words(sheet) in (words(grid.short_name), words(grid.name))}
    return exact or {grid.name for grid in grids if f" {words(sheet)} " in f" {words(grid.name)} "}


def _narrowed(years: dict[str, list[Grid]], sheet: str) -> dict[str, list[Grid]]:
    """The years that have the user's choice, and in them one country's tables."""
    every = [grid for grids in years.values() for grid in grids]
    picked = _picked(every, sheet)
    chosen = [grid for grid in every if picked is None or grid.name in picked]
    if every and not chosen:
        names = list(dict.fromkeys(grid.short_name for grid in every if _may_be_flows(grid)))
        raise ChoiceError(f"No table is called {quoted(sheet)}. There are {listing(names, 12)}.", names)
    places = list(dict.fromkeys(grid.place for grid in chosen if grid.place))
    if len(places) > 1:
        raise ChoiceError(f"The tables are for {listing(places, 12)}. Choose one.", places)
    kept = {year: grids for year, grids in years.items() if set(chosen).intersection(grids)}
    return {year: [grid for grid in grids if grid.place in ("", *places)] for year, grids in kept.items()}


def _refuse_twins(shelf: Shelf, choice: Flows, year: str) -> None:
    """Two files that are both called a year's flows are a mistake, even if one of them reads."""
    entries = {shelf.entry_of(flows.grids[0]): flows for flows in (choice, *choice.rivals) if flows.kind == choice.kind}
    called = [flows.grids[0] for entry, flows in entries.items() if is_called_flows(entry)]
    if len(called) > 1 and not shelf.given.sheet:
        raise which_one(called, f"flows of {year}")
