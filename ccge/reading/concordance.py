"""Merging sectors by a concordance in whatever form the user has it."""

from collections.abc import Mapping
from typing import TypeAlias

import pandas as pd

from ccge.common.aliases import FilePath
from ccge.common.blas import one_blas_thread
from ccge.reading.blocks.lists import read_concordance
from ccge.reading.files.catalog import only_sheet
from ccge.reading.files.limits import COMMAND_LINE, Budget, Limits
from ccge.reading.files.sheet import frame_sheet
from ccge.tables.data import Tables
from ccge.tables.merge import merge

Concordance: TypeAlias = FilePath | bytes | Mapping[str, str] | pd.DataFrame


@one_blas_thread()
def aggregate(tables: Tables, concordance: Concordance | None = None, *, limits: Limits = COMMAND_LINE) -> Tables:
    """Merge sectors by a concordance from old codes to new ones, or to their groups if there is none.

    The concordance is a file, its bytes, a dict, or a frame such as `tables.concordance`.
    """
    if concordance is None:
        return merge(tables, None)
    if isinstance(concordance, Mapping):
        return aggregate(tables, pd.DataFrame({"code": list(concordance), "target": list(concordance.values())}))
    if isinstance(concordance, pd.DataFrame):
        return merge(tables, read_concordance(frame_sheet("The concordance", concordance)))
    return merge(tables, read_concordance(only_sheet(concordance, "concordance", Budget(limits))))
