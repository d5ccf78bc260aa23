"""The Dockerfile, as far as it can be tested with no Docker engine."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest
import yaml

from tests.callbacks.services.environments import borrow, new_environment
from tests.callbacks.services.helpers import (
    ROOT,
    Tab,
    assert_serves_the_styled_page,
    failure_in,
    free_port,
    props_of,
    running,
)

pytestmark = pytest.mark.slow


def instructions():
    text = re.sub(r"(?m)^#.*\n", "", (ROOT / "Dockerfile").read_text()).replace("\\\n", " ")
    return [tuple(line.split(maxsplit=1)) for line in text.splitlines() if line.strip()]


class Image:
    """Carries out a Dockerfile in a folder that stands for /, with a new virtual environment for the base image.

    Everything runs as the current user, who takes the place of the image's. pip finds what it is asked for
    already there, and only checks the versions and that nothing is missing.
    """

    def __init__(self, root):
        self.root = self.workdir = root
        self.env = {"PATH": f"{root}/python/bin:/usr/bin:/bin", "HOME": f"{root}/home"}
        self.declared = {}
        new_environment(root / "python")
        for name, argument in instructions():
            self.carry_out(name, re.sub(r"(?<![\w.:/])/(app|data|tmp)\b", rf"{root}/\1", argument))

    def carry_out(self, name, argument):
        if name == "ENV":
            self.env |= dict(pair.split("=", 1) for pair in shlex.split(argument))
        elif name == "WORKDIR":
            self.workdir = Path(argument)
            self.workdir.mkdir()
        elif name == "COPY":
            source, target = argument.split()
            assert f"!{source}" in (ROOT / ".dockerignore").read_text().split()
            if (ROOT / source).is_dir():
                shutil.copytree(ROOT / source, self.workdir / target, ignore=shutil.ignore_patterns("__pycache__"))
            else:
                shutil.copy(ROOT / source, self.workdir / target)
        elif name == "RUN":
            command = re.sub(r"-o \d+ -g \d+", f"-o {os.getuid()} -g {os.getgid()}", argument)
            if pins := re.search(r"pip install .*--requirement (\S+)", command):
                borrow(self.root / "python", (self.workdir / pins[1]).read_text().splitlines())
            subprocess.run(["sh", "-c", command], cwd=self.workdir, env=self.env | {"PIP_NO_INDEX": "1"}, check=True)
        else:
            assert name in ("FROM", "USER", "VOLUME", "EXPOSE", "HEALTHCHECK", "CMD")
            self.declared[name] = argument


def test_hadolint_finds_nothing():
    hadolint = Path(sysconfig.get_path("scripts")) / "hadolint"
    subprocess.run([hadolint, "--failure-threshold", "style", ROOT / "Dockerfile"], check=True)


def test_the_image_is_pinned_and_not_root_and_compose_fits_it():
    declared = dict(instructions())
    services = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
    assert re.fullmatch(r"python:3\.\d+\.\d+-slim-\w+", declared["FROM"])
    user, group = map(int, declared["USER"].split(":"))
    assert user > 0 and any(f"-o {user} -g {group} {declared['VOLUME']}" in line for _, line in instructions())
    ours = [service for service in services.values() if "build" in service]
    assert [service["volumes"] for service in ours] == [[f"data:{declared['VOLUME']}"]] * 3
    assert all(service["environment"] == ours[0]["environment"] and "deploy" not in service for service in ours)
    ports = [port for service in ours for port in service.get("ports", [])]
    assert ports == [f"127.0.0.1:{port}:{declared['EXPOSE']}" for port in (8050, 8051)]


def test_the_dockerfiles_own_lines_give_a_working_server(tmp_path, oil_gain):
    image, port = Image(tmp_path), free_port()
    assert (image.env["CCGE_PORT"], image.env["CCGE_DATA_DIR"]) == (image.declared["EXPOSE"], image.declared["VOLUME"])
    env, url = image.env | {"CCGE_HOST": "127.0.0.1", "CCGE_PORT": str(port)}, f"http://127.0.0.1:{port}"
    health_check = json.loads(image.declared["HEALTHCHECK"].partition("CMD")[2])
    built = set(image.workdir.rglob("*"))
    kernel = {path: path.stat().st_mtime_ns for path in Path(env["NUMBA_CACHE_DIR"]).glob("*/kernel.*")}

    with running(json.loads(image.declared["CMD"]), env, cwd=image.workdir, port=port):
        assert_serves_the_styled_page(url, oil_gain)
        assert subprocess.run(health_check, env=env).returncode == 0
        tab = Tab(url)
        request = props_of(tab.open("/effectiveness?model=japan&technology=restoring"), "job-request")["data"]
        assert failure_in(tab.start(request).ending()) is None
    assert subprocess.run(health_check, env=env, stderr=subprocess.DEVNULL).returncode != 0

    # The image's user can write to neither the code nor a home folder.
    assert set(image.workdir.rglob("*")) == built
    assert not (tmp_path / "home").exists()
    assert kernel and kernel == {path: path.stat().st_mtime_ns for path in kernel}, "the build compiles the kernel"
