"""The upload page. The link holds the upload's token and the user's answers, so any worker can draw it."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from callbacks import upload_reading
from callbacks.results import Results, upload_token
from callbacks.services.models import UPLOAD_PREFIX
from ccge import CcgeError, World
from ccge.common.aliases import Progress
from ccge.model import to_bytes
from ccge.outcome import parameters_of
from ccge.reading.files.limits import WEB, Limits, TooLargeError
from layouts.components import errors
from layouts.components.repair import repair_report
from layouts.components.widgets import columns, go, heading, notice
from layouts.pages.upload import start
from layouts.pages.upload.form import answer
from layouts.pages.upload.review import review
from layouts.pages.upload.sheet import areas
from layouts.view import View, query

T = TypeVar("T")


def content(view: View, results: Results) -> list[Any]:
    store, token = results.services.uploads, upload_token(view)
    if not store.enabled:
        return [heading("Your data"), notice(store.policy)]
    if not token:
        return start.start(store.policy)
    if answer(view, "estimate"):
        return _estimate(view, results, token)
    files, name = store.files(token), UPLOAD_PREFIX + token
    model = results.services.models.get(name) if store.has_model(token) else None
    if isinstance(model, World):
        return [heading("Your model file"), columns(start.ready(name, model), start.housekeeping(token, store.policy))]
    if model and not files:
        top, cards = (
            [heading("Your model file")],
            [repair_report(parameters_of(model).description.repair, dict(parameters_of(model).labels))],
        )
    else:
        top, cards = _review(view, results, token, files, model is not None)
    return [
        *top,
        columns(model and start.ready(name, model), *cards, start.housekeeping(token, store.policy)),
    ]


def _key(view: View, results: Results, task: str, token: str, *aside: str) -> str:
    answers = {name: values for name, values in sorted(view.form.items()) if name not in ("upload", "shown", *aside)}
    return results.key(task, token, answers)


def _review(
    view: View, results: Results, token: str, files: dict[str, bytes], estimated: bool
) -> tuple[list[Any], list[Any]]:
    preview = _read(
        results, _key(view, results, "preview", token, "accept"), partial(upload_reading.preview, view, files)
    )
    name = answer(view, "shown") or next((area.sheet for area in areas(view, preview).values()), "")
    shown = _read(results, results.key("sheet", token, name), partial(upload_reading.shown_sheet, files, name))
    return review(view, preview, shown, estimated)


def _read(results: Results, key: str, read: Callable[[Limits], T]) -> T:
    """At once if the files are small, and else in a job."""
    try:
        return results.cached(key, lambda: read(upload_reading.QUICK))
    except TooLargeError:
        return results.long(key, "Reading the tables…", lambda _: read(WEB))


def _estimate(view: View, results: Results, token: str) -> list[Any]:
    store = results.services.uploads

    def run(progress: Progress) -> list[Any]:
        try:
            store.save_model(token, to_bytes(upload_reading.estimate(view, store.files(token), progress)))
        except CcgeError as error:
            back = go(view, "Back to the tables", {"estimate": []}, className="button")
            return [errors.failure("These tables can't be estimated", [str(error)], back)]
        link = query({"model": [UPLOAD_PREFIX + token], **view.form, "estimate": []})
        return [heading("Estimated"), start.onward(f"./upload?{link}")]

    return results.long(_key(view, results, "estimate", token), "Reading, repairing and estimating…", run, keep=False)
