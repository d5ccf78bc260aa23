"""The economy as a network: who sells to whom, and how near to a cascade that is."""

import numpy as np
import pandas as pd

from ccge.aliases import Mask
from ccge.estimation.stream_order import degree_ratio
from ccge.model import Model

DENSE = 0.75  # Above this share of possible links, nearly every sector trades with every other.


def incidence(model: Model) -> Mask:
    """(n, n) in the table's order: whether the row sells to the column."""
    return model.cascade.matrix(model.cascade.shares)[:-2] > 0


def stream_positions(model: Model) -> np.ndarray:
    """(n,) each sector's place in the stream order, from 1, the most upstream."""
    return np.argsort(model.cascade.inputs[2:]) + 1


def structure(model: Model) -> pd.DataFrame:
    """By sector: name, group, table_position, stream_position and degree_ratio, missing where it sells to none."""
    ratio = degree_ratio(model.cascade.matrix(model.cascade.shares))
    return model.sectors[["name", "group"]].assign(
        table_position=np.arange(1, len(ratio) + 1),
        stream_position=stream_positions(model),
        degree_ratio=pd.array(np.where(np.isfinite(ratio), ratio, np.nan), "Float64"),
    )


def degree_distribution(model: Model) -> pd.DataFrame:
    """The paper's CCDF, in stream order: degree_ratio, ranking_index, and a perfect triangle's ratio there."""
    table = structure(model).sort_values("stream_position")
    n, k = len(table), table["stream_position"]
    return table[["degree_ratio"]].assign(ranking_index=(n - k + 1) / n, triangle=k / (n - k + 1))


def downstream_share(links: Mask) -> float:
    """Of the links between different sectors, the share that run from an earlier sector to a later one."""
    return float(np.triu(links, 1).sum() / max(links.sum() - np.trace(links), 1))


def customers(model: Model, code: str) -> pd.DataFrame:
    """The sectors that buy from one sector, by code, with name and base sales."""
    cascade = model.cascade
    entries = cascade.sellers == model.position(code)
    buyers = cascade.buyers[entries]
    return model.sectors[["name"]].iloc[buyers].assign(sales=cascade.shares[entries] * model.base.output[buyers])
