"""The command and the code on the Export tab reproduce the number on screen."""

import json
import shlex
import subprocess
import sys

import pytest

from app import create_app
from ccge.model import to_bytes
from tests.callbacks.services.helpers import ROOT, environment
from tests.hostile import hostile_model

pytestmark = pytest.mark.slow

EVERY_SETTING = (
    "model=japan&shock=B:-12.345678&group=Tertiary:1.5&technology=uniform&sigma=1.75&investment=euler"
    "&household_elasticity=-0.09631&time_preference=0.025&depreciation=0.12"
)
OPEN = (
    "model=us-summary&tariff=Wholesale trade:9&partner_tariff=European Union:20&tax=all:1&world_price=211:5&armington=3"
)


def assert_reproduced(shown, folder):
    def run(*arguments):
        env = environment() | {"PYTHONPATH": str(ROOT)}
        return subprocess.run([sys.executable, *arguments], cwd=folder, env=env, check=True, capture_output=True).stdout

    program, *arguments = shlex.split(shown.part("command")["children"])
    assert program == "ccge" and shown.gain != 0
    printed = json.loads(run("-m", "ccge.cli", *arguments, "--json"))["welfare_gain"]
    assert [printed, float(run("-c", shown.part("python")["children"]))] == pytest.approx([shown.gain] * 2, rel=1e-10)


@pytest.mark.parametrize("scenario", [OPEN, EVERY_SETTING])
def test_for_a_bundled_economy(screen, tmp_path, scenario):
    assert_reproduced(screen(f"/?tab=export&{scenario}"), tmp_path)


def test_for_an_upload_with_its_downloaded_model_file(screen, services, tmp_path):
    token = services.uploads.create({})
    services.uploads.save_model(token, to_bytes(hostile_model()))
    shown = screen(f"/?tab=export&model=upload-{token}&group=%3D1%2B1:5&shock=0002:-3")
    client = create_app(services.settings).server.test_client()
    (tmp_path / "economy.ccge").write_bytes(client.get(shown.link("Model file").removeprefix(".")).data)
    assert_reproduced(shown, tmp_path)


def test_a_download_of_a_bad_scenario_says_why(services):
    answer = create_app(services.settings).server.test_client().get("/download/scenario.xlsx?shock=nosuch:5")
    assert answer.status_code == 400 and "nosuch" in answer.text


def test_the_command_is_quoted_as_every_shell_reads_it(screen, services):
    command = screen(f"/?tab=export&{OPEN}").part("command")["children"]
    assert '--partner-tariff "European Union=20"' in command and "'" not in command
    token = services.uploads.create({})
    services.uploads.save_model(token, to_bytes(hostile_model(groups=["$(x) 100%"] * 6)))
    shown = screen(f"/?tab=export&model=upload-{token}&group=$(x) 100%25:5")
    assert "'$(x) 100%=5'" in shown.part("command")["children"] and "on Windows, use the Python lines" in shown.text
