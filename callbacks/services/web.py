"""The Dash app before it has any page: assets, prefix, health check, compression, limits and errors."""

import mimetypes
from collections.abc import Iterable
from pathlib import Path
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from dash import Dash
from flask import Response
from werkzeug.exceptions import HTTPException
from werkzeug.utils import redirect

from callbacks.services.container import Services
from callbacks.services.limits import MAX_REQUEST_BYTES, MAX_UPLOAD_BYTES
from callbacks.services.security import send_security_headers
from callbacks.services.settings import MEGABYTE

ASSETS = Path(__file__).parents[2] / "assets"

MEDIA_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
"""These overrule the system's, which Python reads from Windows's registry. Browsers refuse a script of another type."""

MESSAGES = {
    413: f"The request is too large. An upload can be at most {MAX_UPLOAD_BYTES // MEGABYTE} MB.",
    500: "Something went wrong on the server. Its log has the details.",
}

# The icon is inline, or Chromium would ask for it again at each change of address.
INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%css%}
<link rel="icon" href="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E\
%3Cpath fill='%230072B2' d='M1 1h4v4h5v5h5v5H1z'/%3E%3C/svg%3E">
</head>
<body>
<noscript>This dashboard needs JavaScript.</noscript>
{%app_entry%}
{%config%}{%scripts%}{%renderer%}
</body>
</html>"""


def empty_app(services: Services) -> Dash:
    """Routes are registered without the URL prefix; links need it, from `app.get_relative_path`."""
    settings = services.settings
    for suffix, media_type in MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    server = services.server
    server.config.update(MAX_CONTENT_LENGTH=MAX_REQUEST_BYTES)
    server.register_error_handler(HTTPException, _plain_error)
    server.before_request(services.uploads.sweep)
    server.wsgi_app = _under_prefix(server.wsgi_app, settings.url_prefix)  # type: ignore[method-assign, assignment]
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="ccge",
        update_title=None,
        index_string=INDEX,
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        assets_folder=str(ASSETS),
        serve_locally=True,
        routes_pathname_prefix="/",
        requests_pathname_prefix=settings.url_prefix,
        suppress_callback_exceptions=True,
        compress=True,
        health_endpoint="health",
        add_log_handler=False,
        shared_storage=None,
        enable_mcp=False,
    )
    send_security_headers(app)
    return app


def _plain_error(error: HTTPException) -> Response:
    """Flask has logged an unexpected exception by now, and passes it here as a 500."""
    status = error.code or 500
    headers = [header for header in error.get_headers() if header[0] != "Content-Type"]
    return Response(MESSAGES.get(status, error.description), status, headers, mimetype="text/plain")


def _under_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve under `prefix`, whether the proxy in front passes it on or strips it."""
    mount = prefix.rstrip("/")

    def mounted(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path, query = environ.get("PATH_INFO", ""), environ.get("QUERY_STRING")
        if path == mount:
            return redirect(f"{prefix}?{query}" if query else prefix, 308)(environ, start_response)
        environ["SCRIPT_NAME"] = mount
        if path.startswith(prefix):
            environ["PATH_INFO"] = path.removeprefix(mount)
        return application(environ, start_response)

    return mounted if mount else application
