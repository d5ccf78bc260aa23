"""The pinned requirements, and the package as installed outside the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.callbacks.services.helpers import ROOT, assert_serves_the_styled_page, environment, free_port, running

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PINS = {"requirements.txt": [], ".ci/requirements-redis.txt": ["redis"], ".ci/requirements-dev.txt": ["redis", "dev"]}


def applicable(lines, python, platform):
    system = {"python_version": python, "python_full_version": f"{python}.7", "sys_platform": platform}
    requirements = [Requirement(line) for line in lines if not line.startswith("#")]
    return [needed for needed in requirements if not needed.marker or needed.marker.evaluate(system)]


def pinned(file, python, platform):
    versions = {}
    for pin in applicable((ROOT / file).read_text().splitlines(), python, platform):
        (specifier,) = pin.specifier
        assert specifier.operator == "==" and pin.name not in versions
        versions[pin.name] = specifier.version
    return versions


@pytest.mark.parametrize("platform", ["linux", "win32"])
@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13"])
def test_the_pins_agree_with_pyproject_and_each_other(python, platform):
    smaller = {}
    for file, extras in PINS.items():
        versions = pinned(file, python, platform)
        wanted = PROJECT["dependencies"] + [
            line for extra in extras for line in PROJECT["optional-dependencies"][extra]
        ]
        for needed in applicable(wanted, python, platform):
            assert needed.specifier.contains(versions[canonicalize_name(needed.name)]), f"{needed}: run .ci/pin"
        assert smaller.items() <= versions.items()
        assert ("gunicorn" in versions) == (platform == "linux")
        smaller = versions


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the files in the checkout that git doesn't ignore."""
    folder = tmp_path_factory.mktemp("repository")
    listing = subprocess.check_output(["git", "ls-files", "-z", "-co", "--exclude-standard"], cwd=ROOT, text=True)
    for name in listing.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Copy"]):
        subprocess.run([*git, *step], cwd=folder, check=True)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_command_serves_the_styled_page(source, repository, tmp_path, oil_gain):
    """The new environment borrows this one's libraries, but ccge comes only from the install."""
    if source == "wheel":
        build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", repository]
        subprocess.run(build, cwd=tmp_path, check=True)
        (package,) = (tmp_path / "dist").glob("*.whl")
    else:
        package = f"git+{repository.as_uri()}"
    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    libraries = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (libraries / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    port = free_port()
    env = environment(data_dir=tmp_path / "data") | {"PYTHONPATH": ""}
    install = ["-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", package]
    subprocess.run([home / "bin/python", *install], cwd=tmp_path, env=env, check=True)
    assert (libraries / "app.py").is_file() and not (libraries / "tests").exists()

    with running([home / "bin/ccge-dashboard", "--port", str(port)], env, cwd=tmp_path, port=port):
        assert_serves_the_styled_page(f"http://127.0.0.1:{port}", oil_gain)
