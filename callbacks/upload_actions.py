"""The two things that the upload page does rather than shows: storing files, and deleting them."""

import base64
import binascii
from typing import Any

from dash import Dash, Input, Output, State
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from callbacks.services import Services
from callbacks.services.limits import MAX_UPLOAD_BYTES
from callbacks.services.models import MAX_UPLOAD_SECTORS, UPLOAD_PREFIX
from callbacks.services.uploads import UploadError
from ccge import CcgeError
from ccge.common.text import excerpt
from ccge.world import either_from_bytes
from layouts.pages.upload import start


def register_upload_actions(app: Dash, services: Services) -> None:
    @app.callback(
        Output(start.REFUSAL, "children"),
        Output(start.DROP, "contents"),
        Input(start.DROP, "contents"),
        State(start.DROP, "filename"),
        prevent_initial_call=True,
    )
    def receive(contents: list[str] | None, names: list[str]) -> tuple[Component, None]:
        """The zone is emptied, so that a corrected file of the same name can be dropped again."""
        if not contents:
            raise PreventUpdate
        try:
            return start.onward(_store(services, _decoded(names, contents))), None
        except CcgeError as error:
            return start.refusal(str(error)), None

    @app.callback(
        Output(f"{start.DELETE}-result", "children"),
        Input(start.DELETE, "submit_n_clicks"),
        State(start.TOKEN, "data"),
        prevent_initial_call=True,
    )
    def delete(confirmed: int | None, token: str) -> Component:
        if not confirmed:
            raise PreventUpdate
        try:
            services.uploads.delete(token)
        except CcgeError as error:
            return start.refusal(str(error))
        return start.onward("./upload?", "The upload is deleted.")


def _decoded(names: Any, contents: Any) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    try:
        for name, content in zip(names, contents, strict=True):
            if name in files:
                raise UploadError(f"Two of the files are called '{excerpt(name)}'. Rename one, or leave it out.")
            files[str(name)] = base64.b64decode(content.partition(",")[2], validate=True)
    except (binascii.Error, AttributeError, TypeError, ValueError):
        raise UploadError("The files did not arrive whole. Drop them again.") from None
    return files


def _store(services: Services, files: dict[str, bytes]) -> str:
    """Store tables or a model file, and give the link to them."""
    store, models = services.uploads, [name for name in files if name.lower().endswith(".ccge")]
    if not models:
        return f"./upload?upload={store.create(files)}"
    if len(files) > 1:
        raise UploadError(f"'{excerpt(models[0])}' is a model file, which needs no other. Drop it by itself.")
    data = files[models[0]]
    if len(data) > MAX_UPLOAD_BYTES:
        raise UploadError(f"'{excerpt(models[0])}' is too large. {store.policy}")
    either_from_bytes(data, models[0], MAX_UPLOAD_SECTORS)
    token = store.create({})
    try:
        store.save_model(token, data)
    except UploadError:
        store.delete(token)
        raise
    return f"./upload?model={UPLOAD_PREFIX}{token}"
