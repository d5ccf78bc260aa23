"""Boxes within boxes: each has an area, a group, and a colour on a diverging scale that is centred on 0."""

import math
import textwrap
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ccge.common.text import MINUS
from layouts.charts.theme import DOWN, GREY, UP, Figure, figure, text

# Opaque, and light enough at both ends for dark labels, so that the picture is the same in both page themes.
SCALE = [[0, DOWN], [0.25, "#DFC27D"], [0.5, "#F3F2EE"], [0.75, "#80CDC1"], [1, UP]]
INK, PAPER = "#10151D", "#FFFFFF"
HEIGHT = 330
LETTERS = 6_500
"""The picture's area on a laptop, in squares as wide as a letter. It tells where to break each label."""


class Box(NamedTuple):
    """`group` is the position of the box that holds it. `target` is where a click leads: see assets/overview.js."""

    label: str
    area: float
    percent: float
    hover: str
    group: int | None = None
    target: Any = None


def treemap(boxes: Sequence[Box], whole: str, limit: float, marked: int | None = None) -> Figure:
    """A box that holds others has no area of its own. Colours stop at ±`limit`, and the `marked` box is ringed."""
    held = Counter[int | None]()
    for box in boxes:
        held[box.group] += box.area  # type: ignore[assignment]
    letters = LETTERS / held.total()
    widths = [round(math.sqrt(letters * (held[k] + box.area))) for k, box in enumerate(boxes)]
    edges = [(3, INK) if k == marked else (1, GREY) if k in held else (0.5, PAPER) for k in range(len(boxes))]
    low = f"{MINUS}{limit:g}%" + "<br>or less" * any(box.percent < -limit for box in boxes)
    high = f"+{limit:g}%" + "<br>or more" * any(box.percent > limit for box in boxes)
    ticks = {"tickvals": [-limit, 0, limit], "ticktext": [low, "0", high]}
    trace = {
        "type": "treemap",
        "ids": ["whole", *map(str, range(len(boxes)))],
        "parents": ["", *("whole" if box.group is None else str(box.group) for box in boxes)],
        "labels": [text(whole), *(_label(box.label, widths[k], k in held) for k, box in enumerate(boxes))],
        "values": [0, *(box.area for box in boxes)],
        "hovertext": [text(whole), *(box.hover for box in boxes)],
        "customdata": [None, *(box.target for box in boxes)],
        "hoverinfo": "text",
        "textinfo": "label",
        "textfont": {"color": INK},
        "insidetextfont": {"color": INK},
        "tiling": {"pad": 0},
        "pathbar": {"visible": False},
        "marker": {
            "colors": [0, *(round(max(-limit, min(box.percent, limit)), 6) for box in boxes)],
            **{"colorscale": SCALE, "cmin": -limit, "cmax": limit, "pad": {"t": 19, "l": 1, "r": 1, "b": 1}},
            "line": {"width": [0, *(width for width, _ in edges)], "color": [PAPER, *(colour for _, colour in edges)]},
            "colorbar": ticks | {"thickness": 9, "outlinewidth": 0, "xpad": 4, "ypad": 24, "x": 1},
        },
    }
    margin = {"l": 0, "r": 36 + 8 * max(len(f"{limit:g}"), 4), "t": 0, "b": 0}
    return figure([trace], HEIGHT, margin=margin, uniformtext={"minsize": 10, "mode": "hide"}, uirevision=whole)


@lru_cache(4096)
def _label(label: str, width: int, is_header: bool) -> str:
    """Plotly hides a label that doesn't fit, so it is broken, or a header cut, to the width that its box may have."""
    if is_header:
        first = label.split(" ")[0]
        return text(textwrap.shorten(label, max(width, len(first) + 1), placeholder="…").replace(",…", "…"))
    return "<br>".join(
        map(text, textwrap.wrap(label, max(width, 9), break_long_words=False, max_lines=4, placeholder="…"))
    )
