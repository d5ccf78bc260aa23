import re
import socket

import pytest

from callbacks.services import Settings, SettingsError, read_settings
from callbacks.services.serve import listen
from tests.callbacks.services.helpers import ROOT


def test_the_default_is_private_to_this_machine():
    assert read_settings().host == "127.0.0.1"


def test_options_override_the_environment(monkeypatch):
    for name, value in {"PORT": "9000", "UPLOADS": "off", "LOG_LEVEL": "debug", "REDIS_URL": ""}.items():
        monkeypatch.setenv(f"CCGE_{name}", value)
    settings = read_settings(port=None)
    assert (settings.port, settings.uploads, settings.log_level, settings.redis_url) == (9000, False, "DEBUG", None)
    assert read_settings(port=9001).port == 9001


@pytest.mark.parametrize(("given", "prefix"), [("/", "/"), ("a", "/a/"), ("/a/b.c", "/a/b.c/"), ("//a//", "/a/")])
def test_a_prefix_can_be_written_with_or_without_slashes(given, prefix):
    assert read_settings(url_prefix=given).url_prefix == prefix


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PORT", "eighty"),
        ("PORT", "70000"),
        ("URL_PREFIX", "https://example.org/ccge"),
        ("URL_PREFIX", "/../"),
        ("MODELS_DIR", "no-such-folder"),
        ("DATA_DIR", __file__),
        ("REDIS_URL", "http://:hunter2@127.0.0.1"),
        ("CACHE_MB", "inf"),
        ("UPLOADS", "perhaps"),
        ("MAX_JOBS", "0"),
        ("LOG_LEVEL", "loud"),
    ],
)
def test_a_bad_setting_is_named_in_one_line(name, value, monkeypatch):
    monkeypatch.setenv(f"CCGE_{name}", value)
    with pytest.raises(SettingsError, match=rf"^CCGE_{name} is not valid: [^\n]+$") as caught:
        read_settings()
    assert "hunter2" not in str(caught.value)


def test_a_busy_port_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SettingsError, match=r"in use.*--port"):
        listen(Settings(port=taken.getsockname()[1]))


def test_the_manual_lists_every_setting_with_its_default():
    rows = dict(re.findall(r"^\| `CCGE_(\w+)` \| (.*?) \|", (ROOT / "docs/deployment.md").read_text(), re.MULTILINE))
    assert set(rows) == {name.upper() for name in Settings.model_fields}
    documented = {name.lower(): cell.strip("`") for name, cell in rows.items() if cell.startswith("`")}
    assert Settings(**documented) == Settings()
