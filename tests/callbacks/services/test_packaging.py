"""The pinned requirements, and the package as installed outside the checkout."""

import ast
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.callbacks.services.environments import borrow, libraries_of, new_environment
from tests.callbacks.services.helpers import ROOT, assert_serves_the_styled_page, environment, free_port, running

pytestmark = pytest.mark.slow

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
SHIPPED = ["app.py", "assets", "callbacks", "ccge", "layouts"]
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
@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14"])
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


def imported_by(*places):
    """The distributions that the Python files in these places import, apart from the project's own."""
    files = [path for place in places for path in (ROOT / place, *(ROOT / place).rglob("*")) if path.suffix == ".py"]
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text()))]
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
    own = {path.stem for path in ROOT.iterdir()}
    providers = packages_distributions()
    tops = {module.partition(".")[0] for module in modules} - sys.stdlib_module_names - own
    return {canonicalize_name(providers[top][0]) for top in tops if top in providers}


def test_every_library_that_is_imported_is_declared():
    def declared(lines):
        return {canonicalize_name(Requirement(line).name) for line in lines}

    extras = PROJECT["optional-dependencies"]
    to_run = declared(PROJECT["dependencies"] + extras["redis"])
    assert "dash" in imported_by(*SHIPPED) and imported_by(*SHIPPED) - to_run == set()
    assert imported_by("tests", "benchmarks") - to_run - declared(extras["dev"]) == set()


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


def install(package, home):
    """Into a new environment with the pinned libraries and no others. Gives the contents of the files installed."""
    new_environment(home)
    borrow(home, (ROOT / "requirements.txt").read_text().splitlines())
    command = [home / "bin/python", "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-compile"]
    subprocess.run([*command, package], cwd=home, env=environment() | {"PYTHONPATH": ""}, check=True)
    libraries = libraries_of(home)
    ours = [path for path in libraries.iterdir() if not path.is_symlink() and path.suffix != ".dist-info"]
    files = [path for top in ours if top.name != "__pycache__" for path in (top, *top.rglob("*")) if path.is_file()]
    return {str(path.relative_to(libraries)): path.read_bytes() for path in files}


def test_a_wheel_and_git_install_the_same_and_its_commands_work(repository, tmp_path, oil_gain):
    from_git = install(f"git+{repository.as_uri()}", tmp_path / "git")
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", repository]
    subprocess.run(build, cwd=tmp_path, check=True)
    home, port = tmp_path / "wheel", free_port()
    from_wheel = install(*(tmp_path / "dist").glob("*.whl"), home)
    assert from_wheel == from_git
    shipped = subprocess.check_output(["git", "ls-files", *SHIPPED], cwd=repository, text=True)
    assert set(from_wheel) == set(shipped.splitlines())

    env = environment(data_dir=tmp_path / "data") | {"PYTHONPATH": ""}
    assert subprocess.check_output([home / "bin/ccge", "--version"], cwd=tmp_path, env=env).startswith(b"ccge ")
    with running([home / "bin/ccge-dashboard", "--port", str(port)], env, cwd=tmp_path, port=port):
        assert_serves_the_styled_page(f"http://127.0.0.1:{port}", oil_gain)
