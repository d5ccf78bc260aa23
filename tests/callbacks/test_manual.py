"""The manual against the product."""

import re

import pytest

from callbacks.downloads import FILES
from callbacks.links import FORM_KEYS
from callbacks.pages import PAGES
from layouts.view import SCENARIO_KEYS, Options
from tests.callbacks.services.helpers import ROOT

DOCS = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
LINKS = sorted({link for text in DOCS.values() for link in re.findall(r"\(http://127.0.0.1:8050(/[^)]*)\)", text)})


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link[:60])
def test_links_to_the_dashboard_show_a_result(screen, link):
    shown = screen(link)
    assert shown.error is None and "Different parameters" not in shown.text


def test_the_walk_through_is_made_of_such_links():
    assert sum(link in DOCS[ROOT / "docs" / "seminar.md"] for link in LINKS) >= 10


def test_links_between_files_lead_somewhere():
    found = [(path, to) for path, text in DOCS.items() for to in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", text)]
    assert found and [(path.name, to) for path, to in found if not (path.parent / to).exists()] == []


def test_every_part_of_a_link_is_documented():
    names = ["model", "pin", "hash", *SCENARIO_KEYS, *Options.model_fields, *FORM_KEYS]
    names += [f"/{page}" for page in PAGES] + [f"/download/{file}" for file in FILES]
    assert [name for name in names if f"`{name}`" not in DOCS[ROOT / "docs" / "links.md"]] == []
