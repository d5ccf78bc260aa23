import json

import pytest
from plotly.io.json import to_json_plotly

from callbacks.dashboard import content, job_content
from callbacks.services import Services, Settings
from tests.callbacks.services.helpers import components, props_of


class Screen:
    """What the server draws for a link, with any long work done on the spot."""

    def __init__(self, services, link):
        self.tree = json.loads(to_json_plotly(content(services, link)))
        self.needed_a_job = self.part("job-request") is not None
        if self.needed_a_job:
            self.tree = json.loads(to_json_plotly(job_content(services, link, lambda done, total: None)))

    def part(self, name):
        return props_of(self.tree, name)

    @property
    def gain(self):
        return float(self.part("welfare-gain")["data-value"])

    @property
    def error(self):
        return self.part("error") and text_of(self.part("error")["children"])

    @property
    def text(self):
        return text_of(self.tree)

    def link(self, label):
        return next(each["href"] for each in components(self.tree) if each.get("children") == label)


def text_of(tree):
    if isinstance(tree, dict):
        return text_of(tree.get("props", {}).get("children"))
    return " ".join(map(text_of, tree)) if isinstance(tree, list) else "" if tree is None else str(tree)


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    return Services(Settings(data_dir=tmp_path_factory.mktemp("data")))


@pytest.fixture
def screen(services):
    return lambda link, services=services: Screen(services, link)
