"""Nothing that derives from an upload outlives it."""

from contextlib import suppress

import pytest
from redis import Redis

from callbacks.services import Services
from callbacks.services.cache import owned_key
from callbacks.services.uploads import GONE
from ccge.model import to_bytes
from tests.callbacks.conftest import Screen
from tests.callbacks.services.helpers import Tab, has_ended, wait_for
from tests.callbacks.services.toy import Work
from tests.synthetic import synthetic_tables

SECRET = "Confidential"


def everything(settings):
    """All the bytes in the data folder, and all that Redis holds."""
    found = []
    for path in settings.data_dir.rglob("*"):
        with suppress(FileNotFoundError, IsADirectoryError):  # A running job's drafts come and go.
            found.append(path.read_bytes())
    return b"".join([*found, *(Redis.from_url(settings.redis_url).keys() if settings.redis_url else [])])


@pytest.mark.parametrize("store", ["files", "redis"])
@pytest.mark.parametrize("end", ["deleted", "expired"])
def test_previews_and_results_are_cached_and_go_with_their_upload(store, end, request, make_settings, small_models):
    url = request.getfixturevalue("redis").url if store == "redis" else None
    settings = make_settings(redis_url=url)
    services, flows = Services(settings), synthetic_tables(years=("2010",)).flows["2010"]
    token = services.uploads.create({f"flows_2010_{SECRET}.csv": flows.to_csv().encode()})
    services.uploads.save_model(token, to_bytes(small_models[0]))
    cached = services.uploads.model_path(token).parent / "cache"

    counts = [0]
    for link in (f"/upload?upload={token}", f"/?model=upload-{token}&shock=0002:10", f"/risk?model=upload-{token}"):
        assert Screen(services, f"{link}&draws=10").error is None
        counts.append(len(list(cached.iterdir())))
    assert counts == sorted(set(counts))

    if end == "deleted":
        services.uploads.delete(token)
    else:
        Services(make_settings(redis_url=url, upload_days=1e-12)).uploads.sweep()
    assert everything(settings) == b""


def test_a_result_that_arrives_late_is_not_kept_and_others_are_untouched(make_settings):
    settings = make_settings()
    services = Services(settings)
    gone, kept = services.uploads.create({}), services.uploads.create({})
    services.cache.fetch(owned_key(kept, "key"), lambda: "kept")
    assert services.cache.fetch(owned_key(gone, "key"), lambda: services.uploads.delete(gone) or SECRET) == SECRET
    assert SECRET.encode() not in everything(settings)
    assert services.cache.peek(owned_key(kept, "key")) == "kept"


def test_uploads_share_the_caches_bound_and_use_none_of_the_stores(make_settings):
    settings = make_settings(cache_mb=1, upload_store_mb=0.1)
    services = Services(settings)
    tokens = [services.uploads.create({}) for _ in range(3)]
    for number in range(60):
        services.cache.fetch(owned_key([*tokens, ""][number % 4], str(number)), lambda: bytes(50_000))
    assert 500_000 < len(everything(settings)) <= 1_000_000
    assert services.uploads.files(services.uploads.create({"a": b"1"})) == {"a": b"1"}


def test_a_jobs_result_goes_with_its_upload_whether_it_was_fetched_unclaimed_or_unfinished(
    make_settings, serve_toy, tmp_path
):
    settings, url = make_settings(), serve_toy(signature=SECRET)
    uploads = Services(settings).uploads
    token = uploads.create({})
    fetched, unclaimed, unfinished = (Work(tmp_path, name) for name in ("fetched", "unclaimed", "unfinished"))

    assert Tab(url).start(fetched.finish().request(upload=token)).result() == f"fetched done{SECRET}"
    assert SECRET.encode() not in everything(settings)
    tabs = [Tab(url).start(work.request(upload=token)) for work in (unclaimed.finish(), unfinished)]
    wait_for(lambda: unclaimed.runs and has_ended(unclaimed.runs[0]))
    assert SECRET.encode() in everything(settings)
    tabs[1].wait_for_progress()

    uploads.delete(token)
    unfinished.finish()
    assert [tab.failure() for tab in tabs] == [GONE, GONE]
    assert SECRET.encode() not in everything(settings)
