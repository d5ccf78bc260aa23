"""New virtual environments, made in a second from the libraries that this one has already installed."""

import sysconfig
import venv
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement


def libraries_of(home):
    return Path(sysconfig.get_path("purelib", "venv", {"base": home}))


def new_environment(home):
    """With pip and nothing else."""
    venv.create(home, symlinks=True)
    borrow(home, ["pip"])


def borrow(home, requirements):
    """Link to these libraries and to no others, so that one which the list lacks is missed."""
    for needed in (Requirement(line) for line in requirements if not line.startswith("#")):
        if not needed.marker or needed.marker.evaluate():
            installed = distribution(needed.name)
            for name in {file.parts[0] for file in installed.files} - {"..", "__pycache__"}:
                if not (link := libraries_of(home) / name).exists():
                    link.symlink_to(installed.locate_file(name))
