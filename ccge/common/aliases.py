"""Type aliases shared by the whole package."""

import os
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.uint32]
Mask = NDArray[np.bool_]

FilePath = str | os.PathLike[str]
Progress = Callable[[int, int], None]
"""Called with (steps done, steps in all) while long work runs."""


def no_progress(done: int, total: int) -> None:
    """The default `Progress`: tells no one."""
