"""The economies that ship with ccge, as model files that `ccge estimate` wrote."""

from pathlib import Path

DEFAULT = "us-detail"
TITLES = {
    "us-detail": "United States, 402 industries",
    "us-summary": "United States, 71 industries",
    "japan": "Japan, 37 industries",
    "japan-2011-basic": "Japan 2011, 393 sectors",
}


def path_of(name: str) -> Path:
    """The file of a bundled economy."""
    return Path(__file__).parents[1] / "bundled" / f"{name}.ccge"
