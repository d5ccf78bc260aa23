"""Tells one state of the code from another, so that no cached result outlives the code that made it."""

import hashlib
import sys
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGES = ("ccge", "layouts", "callbacks")
LIBRARIES = ("numpy", "scipy", "pandas", "numba", "pydantic", "python-calamine", "plotly", "dash")
"""Those that compute a result, or whose objects it holds."""


def fingerprint(root: Path, libraries: Iterable[str]) -> str:
    """The same wherever the same code is installed. Models are left out, as a result's key holds its model's hash."""
    digest = hashlib.sha256(repr([sys.version_info[:2], *map(version, libraries)]).encode())
    for path in sorted(path for package in PACKAGES for path in (root / package).rglob("[!.]*")):
        if path.suffix != ".ccge" and path.parent.name != "__pycache__" and path.is_file():
            digest.update(path.relative_to(root).as_posix().encode(errors="replace"))
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


CODE = fingerprint(ROOT, LIBRARIES)
"""Taken as the code is loaded: later, the files may be newer than what runs."""
