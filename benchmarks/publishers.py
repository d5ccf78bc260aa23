"""Statistical offices' downloads against their known totals, and a tariff on each.

    python -m benchmarks.publishers FOLDER

FOLDER has a folder for each download, and Markdown files with tables that have the columns Folder, Output and Value
added, and perhaps Labor and Imports, for its latest year. Each is read with its guesses accepted, and no other option.
A reading is right if output, labor and imports are within 0.1% of those, and GDP lies between value added and 8% above
it, as taxes on products count as capital.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import typer

import ccge
from ccge.cli.options import print_table

TOLERANCE, TAXES = 1e-3, 0.08
TARIFF = ccge.Scenario(tariffs={"all": 10})


@dataclass(frozen=True)
class Trial:
    """ratios: what was read over the known total, by the total's name. For value added, that is GDP over it."""

    tables: ccge.Tables
    ratios: dict[str, float]
    gdp: float
    outcome: ccge.Outcome

    @property
    def wrong(self) -> list[str]:
        most = {"Value added": 1 + TAXES}
        return [name for name, r in self.ratios.items() if not 1 - TOLERANCE <= r <= most.get(name, 1 + TOLERANCE)]


def known_totals(folder: Path) -> dict[str, dict[str, float]]:
    return {
        name: totals for page in sorted(folder.glob("*.md"), reverse=True) for name, totals in _listed(page).items()
    }


def _listed(page: Path) -> dict[str, dict[str, float]]:
    lines = page.read_text(encoding="utf-8").splitlines()
    header, _, *rows = ([cell.strip(" `") for cell in line.split("|")[1:-1]] for line in lines if line.startswith("|"))
    return {
        row[0]: {
            name: float(figure[0].replace(",", ""))
            for name, cell in zip(header, row, strict=True)
            if name in ("Output", "Value added", "Labor", "Imports") and (figure := re.match(r"[\d,]+", cell))
        }
        for row in rows
    }


def trial(download: Path, known: dict[str, float]) -> Trial:
    tables = ccge.read_tables(download, accept_guesses=True)
    flows = list(tables.flows.values())[-1]
    read = {
        "Output": flows[tables.sectors.index].sum(axis=None),
        "Value added": flows.loc[["labor", "capital"]].sum(axis=None),
        "Labor": flows.loc["labor"].sum(),
        "Imports": -flows["imports"].sum(),
    }
    return Trial(
        tables,
        {name: read[name] / total for name, total in known.items()},
        read["Value added"],
        ccge.estimate(tables).simulate(TARIFF),
    )


def main(folder: Path) -> None:
    rows, names = [], ("Output", "Value added", "Labor", "Imports")
    for name, known in known_totals(folder).items():
        try:
            found = trial(folder / name, known)
        except ccge.CcgeError as error:
            rows.append([name, f"failed: {error}"])
            continue
        ratios = [f"{found.ratios[each]:.4f}" if each in found.ratios else "" for each in names]
        verdict = f"wrong: {', '.join(found.wrong)}" if found.wrong else "right"
        year, sectors = list(found.tables.flows)[-1], str(len(found.tables.sectors))
        guesses = sum(bool(each.reason) for each in found.tables.reading.labels)
        rows.append(
            [name, verdict, year, sectors, str(guesses), *ratios, f"{found.outcome.welfare_gain / found.gdp:+.2%}"]
        )
    print_table(
        (
            "Download",
            "Totals",
            "Year",
            "Sectors",
            "Guesses",
            "Output",
            "GDP / VA",
            "Labor",
            "Imports",
            "10% tariff, of GDP",
        ),
        rows,
        2,
    )
    raise typer.Exit(any(row[1] != "right" for row in rows))


if __name__ == "__main__":
    typer.run(main)
