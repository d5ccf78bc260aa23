"""The economy as a network: who sells to whom, and how near to a cascade that is."""

import numpy as np
import pandas as pd

from ccge.common.aliases import Mask
from ccge.common.blas import one_blas_thread
from ccge.model import Model
from ccge.outcome import parameters_of
from ccge.parameters.estimated import Parameters
from ccge.tables.stream_order import degree_ratio

DENSE = 0.75  # Above this share of possible links, nearly every sector trades with every other.


def incidence(parameters: Parameters) -> Mask:
    """(n, n) in the table's order: whether the row sells to the column."""
    return parameters.cascade.matrix(parameters.cascade.shares)[:-2] > 0


def stream_positions(parameters: Parameters) -> np.ndarray:
    """(n,) each sector's place in the stream order, from 1, the most upstream."""
    return np.argsort(parameters.cascade.inputs[2:]) + 1


@one_blas_thread()
def structure(model: Model) -> pd.DataFrame:
    """By sector: name, group, table_position, stream_position and degree_ratio, missing where it sells to none."""
    return places(parameters_of(model))


def places(parameters: Parameters) -> pd.DataFrame:
    """`structure`, from the parameters."""
    ratio = degree_ratio(parameters.cascade.matrix(parameters.cascade.shares))
    return parameters.sectors[["name", "group"]].assign(
        table_position=np.arange(1, len(ratio) + 1),
        stream_position=stream_positions(parameters),
        degree_ratio=pd.array(np.where(np.isfinite(ratio), ratio, np.nan), "Float64"),
    )


def degree_distribution(parameters: Parameters) -> pd.DataFrame:
    """The paper's CCDF, in stream order: degree_ratio, ranking_index, and a perfect triangle's ratio there."""
    table = places(parameters).sort_values("stream_position")
    n, k = len(table), table["stream_position"]
    return table[["degree_ratio"]].assign(ranking_index=(n - k + 1) / n, triangle=k / (n - k + 1))


def downstream_share(links: Mask) -> float:
    """Of the links between different sectors, the share that run from an earlier sector to a later one."""
    return float(np.triu(links, 1).sum() / max(links.sum() - np.trace(links), 1))


def customers(parameters: Parameters, code: str) -> pd.DataFrame:
    """The sectors that buy from one sector, by code, with name and base sales."""
    cascade = parameters.cascade
    entries = cascade.sellers == parameters.position(code)
    buyers = cascade.buyers[entries]
    return (
        parameters.sectors[["name"]].iloc[buyers].assign(sales=cascade.shares[entries] * parameters.base.output[buyers])
    )
