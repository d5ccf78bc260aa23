"""The command that reads tables and writes a model: `estimate`."""

import os
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from ccge.cli.options import progress_bar
from ccge.common.errors import ModelFileError, TableError
from ccge.common.text import excerpt, listing
from ccge.estimation import build
from ccge.estimation.summary import summary
from ccge.estimation.world import world_summary
from ccge.outcome import parameters_of
from ccge.reading.concordance import aggregate
from ccge.reading.questions import ChoiceError, MissingFactorPricesError, UnmappedLabelsError
from ccge.reading.read import read_tables
from ccge.reading.world import is_world
from ccge.tables.data import UNDATED, Tables
from ccge.world_outcome import world_of

Sources = Annotated[list[Path], typer.Argument(metavar="TABLES...", help="A folder, a zip, a workbook or some files.")]
MappingFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Roles for rows and columns; the table's ranges.")
]
ConcordanceFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Merge sectors: a target for each code.")]
ToGroups = Annotated[bool, typer.Option("--to-groups", help="Merge sectors into their groups.")]
Wage = Annotated[list[str] | None, typer.Option(metavar="YEAR=INDEX", help="Repeat for each year. Any base.")]
CapitalPrice = Wage
Sheet = Annotated[str | None, typer.Option(metavar="WORDS", help="Which table, by words of its name.")]
LaborShare = Annotated[float | None, typer.Option(help="Of value added, if the table has no labor.")]
AcceptGuesses = Annotated[bool, typer.Option("--accept-guesses", help="Go on with guessed roles for unknown labels.")]


def estimate(
    tables: Sources,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The model file to write.")],
    periods: Annotated[
        list[str] | None,
        typer.Option(metavar="YEAR...", help="Years, or averages such as 2000+2005. Default: the first and the last."),
    ] = None,
    years: Annotated[float | None, typer.Option(help="From the first period to the last, if not their gap.")] = None,
    mapping: MappingFile = None,
    concordance: ConcordanceFile = None,
    to_groups: ToGroups = False,
    wage: Wage = None,
    capital_price: CapitalPrice = None,
    sheet: Sheet = None,
    year: Annotated[
        str | None, typer.Option("--year", metavar="YEAR", help="Date a table, or read only this year.")
    ] = None,
    labor_share: LaborShare = None,
    title: Annotated[str, typer.Option(help="The economy's name.", show_default=False)] = "",
    currency: Annotated[str, typer.Option(help="Such as EUR.", show_default=False)] = "",
    unit: Annotated[str, typer.Option(help="Such as million.", show_default=False)] = "",
    write_mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", help="If labels are unknown, write the guesses to correct.")
    ] = None,
    accept_guesses: AcceptGuesses = False,
) -> None:
    """Estimate a model from input-output tables. Three or more periods add the technology least-squares."""
    _check_output(output, [*tables, *filter(None, (mapping, concordance))])
    if len(tables) == 1 and is_world(tables[0]):
        others = mapping, concordance, to_groups, wage, capital_price, sheet, labor_share, years, title, currency, unit
        _estimate_world(tables[0], output, periods or ([year] if year else None), any(others))
        return
    with progress_bar("Estimating") as progress:
        about = {"title": title, "currency": currency, "unit": unit}
        options = (tables, mapping, concordance, to_groups, wage, capital_price)
        prepare = partial(
            prepared_tables, *options, sheet=sheet, labor_share=labor_share, about=about, accept_guesses=accept_guesses
        )
        try:
            read = prepare(year=year)
        except UnmappedLabelsError as error:
            raise TableError(f"{error}\n{_offer_mapping(error, write_mapping)}") from None
        if UNDATED in read.flows and periods and periods != [UNDATED] and len(periods) == 1:
            read = prepare(year=periods[0])
        model = build.estimate(read, periods or None, years=years, progress=progress)
    model.save(output)
    typer.echo(summary(read, parameters_of(model)))
    typer.echo(f"\nWrote {output}.")


def _estimate_world(source: Path, output: Path, periods: list[str] | None, other_options: bool) -> None:
    if other_options:
        raise TableError("A world takes no option but --year. Put its about.csv and any mapping.csv into its folder.")
    world = build.world_from(source, periods)
    world.save(output)
    typer.echo(world_summary(world_of(world)))
    typer.echo(f"\nWrote {output}.")


def prepared_tables(
    sources: list[Path],
    mapping: Path | None,
    concordance: Path | None,
    to_groups: bool,
    wage: list[str] | None,
    capital_price: list[str] | None,
    **choices: Any,
) -> Tables:
    """The tables, read and merged as the options say. `choices` go to `read_tables`."""
    if concordance and to_groups:
        raise TableError("Give either --concordance or --to-groups, not both.")
    typed = {"labor": _by_year(wage, "--wage"), "capital": _by_year(capital_price, "--capital-price")}
    try:
        tables = read_tables(
            sources[0] if len(sources) == 1 else sources, mapping=mapping, factor_prices=typed, **choices
        )
    except MissingFactorPricesError as error:
        year = error.years[0]
        raise TableError(f"{error} Or type them, as in --wage {year}=100 --capital-price {year}=100.") from None
    except ChoiceError as error:
        raise TableError(f"{error} Give words from its name to --sheet.") from None
    priced = [] if tables.prices is None else list(tables.prices.columns)
    if unused := sorted({year for prices in typed.values() for year in prices if year not in priced}):
        raise TableError(
            f"A wage or capital price is given for {listing([excerpt(year) for year in unused])}, but the years with "
            f"flows and sectors' prices to compare are: {', '.join(priced) or 'none'}. Correct it or leave it out."
        )
    return aggregate(tables, concordance) if concordance or to_groups else tables


def _offer_mapping(error: UnmappedLabelsError, path: Path | None) -> str:
    if path is None:
        return "--accept-guesses goes on with them, and --write-mapping FILE writes them to correct."
    try:
        with path.open("x", encoding="utf-8-sig", newline="") as file:
            file.write(error.mapping_file())
    except OSError as failure:
        return f"The mapping can't be written to '{path}': {failure.strerror}."
    return f"Wrote {path}: correct any role, and give it to --mapping."


def _by_year(given: list[str] | None, option: str) -> dict[str, float]:
    prices: dict[str, float] = {}
    for text in given or []:
        year, _, index = (part.strip() for part in text.partition("="))
        if year in prices:
            raise TableError(f"{option} is given twice for {excerpt(year)}. Keep one.")
        try:
            prices[year] = float(index)
        except ValueError:
            raise TableError(f"{option} '{excerpt(text)}' needs a year and an index, such as 2012=90.1.") from None
    return prices


def _check_output(output: Path, inputs: list[Path]) -> None:
    """Say so before the work is done, rather than after."""
    if os.path.isdir(output):
        raise ModelFileError(f"'{output}' is a folder. Give -o a file's name, such as {output / 'economy.ccge'}.")
    if not os.path.isdir(output.parent):
        raise ModelFileError(f"Can't write the model file '{output}': there is no folder '{output.parent}'.")
    source_folder = any(_same(output.parent, each) for each in inputs) and output.suffix.lower() != ".ccge"
    if any(_same(output, each) for each in inputs) or (source_folder and os.path.exists(output)):
        raise ModelFileError(f"'{output}' is among the inputs. Give -o another name, such as economy.ccge.")


def _same(one: Path, other: Path) -> bool:
    return os.path.exists(one) and os.path.exists(other) and os.path.samefile(one, other)
