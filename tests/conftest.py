import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of published tables and independent reference results, which the project doesn't ship."""
    folder = Path(os.environ.get("CCGE_TEST_DATA", Path(__file__).parents[2] / "shared"))
    if not (folder / "tables").is_dir():
        pytest.skip("the published tables and reference results are absent; set CCGE_TEST_DATA to their folder")
    return folder
