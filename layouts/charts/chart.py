"""A figure with its words and its data: what a card, a report and a download are made from."""

import re
from dataclasses import dataclass

import pandas as pd

from layouts.charts.theme import Figure


@dataclass(frozen=True, eq=False)
class Chart:
    """`name` is its id and file name; `data` is what its CSV holds. A `wide` one takes a whole row.

    On a phone a wide one scrolls sideways, unless it is `fluid`.
    `source` is given where the data is not that of the economy on screen.
    """

    name: str
    title: str
    caption: str
    figure: Figure
    data: pd.DataFrame
    wide: bool = False
    source: str = ""
    fluid: bool = False

    @property
    def still_caption(self) -> str:
        """For a report or an image, where there is nothing to click."""
        return re.sub(r" (Click|Press) [^.]*\.", "", f" {self.caption}").strip()
