"""Seeded synthetic worlds, whose tables balance by construction."""

import numpy as np
import pandas as pd

import ccge
from ccge.estimation.world import estimate_world
from ccge.tables.data import FINAL_DEMAND, KINDS, About, Tables, flows_frame
from ccge.tables.world import WorldTables
from tests.synthetic import random_shares, sector_frame

ABOUT = About(title="Synthetic world", currency="USD", unit="million", source="Random numbers")


def world_tables(sizes=(1, 2, 3, 4), n=5, seed=0, base_tariffs=False, alike=False, blocs=(), untraded=()):
    """Countries A, B, … with final demand in proportion to `sizes`. `alike` gives all the same shares.

    `untraded` are the positions of goods that cross no border.
    """
    rng, c = np.random.default_rng(seed), len(sizes)
    shares = np.array([random_shares(n, rng) for _ in sizes])
    final, sources = rng.uniform(500, 5000, (c, n)), rng.uniform(0.2, 1, (c, c, n))
    if alike:
        shares[:], final[:], sources[:] = shares[0], final[0], 1
    final *= np.array(sizes)[:, None]
    sources *= np.array(sizes)[:, None, None] * (1 - np.eye(c))[..., None]  # (exporter, importer, good)
    sources = 0.3 * sources / np.array(sizes).sum()
    sources[..., list(untraded)] = 0
    sources += np.eye(c)[..., None] * (1 - sources.sum(axis=0))
    tariffs = rng.uniform(0, 0.2, (c, c, n)) * (1 - np.eye(c))[..., None] * base_tariffs
    sold = sources / (1 + tariffs)
    system = np.einsum("odg,dgj->ogdj", sold, shares[:, :n]).reshape(c * n, c * n)
    output = np.linalg.solve(np.eye(c * n) - system, np.einsum("odg,dg->og", sold, final).ravel()).reshape(c, n)
    trade = sold * (np.matvec(shares[:, :n], output) + final) * (1 - np.eye(c))[..., None]

    codes, sectors, tables = [chr(65 + k) for k in range(c)], sector_frame(n), {}
    for k, code in enumerate(codes):
        table = np.zeros((n + 2, n + len(FINAL_DEMAND)))
        table[:, :n], imports = shares[k] * output[k], (trade * (1 + tariffs))[:, k].sum(axis=0)
        table[:n, n:-1] = np.column_stack(
            [0.7 * final[k], 0.1 * final[k], 0.2 * final[k], trade[k].sum(axis=0), -imports]
        )
        kinds = pd.Series([KINDS[j % 5] for j in range(n)], sectors.index)
        tables[code] = Tables(sectors, {"2020": flows_frame(table, list(sectors.index))}, None, ABOUT, kinds=kinds)
    listed = {"name": [f"Land {code}" for code in codes], "bloc": ["EU" * (code in blocs) for code in codes]}
    return WorldTables(pd.DataFrame(listed, codes), tables, trade, tariffs if base_tariffs else None, ABOUT)


def world_of_tables(tables):
    return ccge.World(estimate_world(tables))


def synthetic_world(**options):
    return world_of_tables(world_tables(**options))


def write_world(tables, folder):
    folder.mkdir()
    first = next(iter(tables.tables.values()))
    first.sectors.assign(kind=first.kinds).to_csv(folder / "sectors.csv")
    tables.countries.to_csv(folder / "countries.csv", index_label="code")
    pairs = pd.MultiIndex.from_product([tables.countries.index] * 2, names=["exporter", "importer"])
    for name, values in (
        ("trade", tables.trade),
        ("tariffs", None if tables.tariffs is None else 100 * tables.tariffs),
    ):
        if values is not None:
            frame = pd.DataFrame(values.reshape(len(pairs), -1), pairs, first.sectors.index)
            frame[[a != b for a, b in pairs]].to_csv(folder / f"{name}.csv")
    for code, own in tables.tables.items():
        (folder / code).mkdir()
        own.flows["2020"].to_csv(folder / code / "flows_2020.csv", index_label="code")
    return folder
