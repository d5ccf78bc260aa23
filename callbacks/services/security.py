"""The headers that limit what a browser lets the page do, and the secret that signs job tickets."""

import logging
import secrets
from functools import cache

from dash import Dash
from filelock import FileLock
from flask import Response

from callbacks.services.settings import Settings
from callbacks.services.storage import private_folder, write_whole

log = logging.getLogger(__name__)

SECRET_BYTES = 32

HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
    "Referrer-Policy": "no-referrer",  # The link to an upload is its only key.
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Cross-Origin-Resource-Policy": "same-origin",
}

CONTENT_POLICY = (
    "default-src 'self'",
    "style-src 'self' 'unsafe-inline'",  # Plotly, AG Grid and MathJax write their styles into the page.
    "img-src 'self' data: blob:",  # Heatmaps, icons and PNG export.
    "font-src 'self' data:",
    "object-src 'none'",
    "base-uri 'self'",
    "form-action 'self'",
    "frame-ancestors 'self'",
)


def send_security_headers(app: Dash) -> None:
    @cache
    def content_policy() -> str:
        """Made at the first request, when all of Dash's inline scripts are known."""
        return "; ".join([*CONTENT_POLICY, " ".join(["script-src 'self'", *app.csp_hashes()])])

    @app.server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        response.headers["Content-Security-Policy"] = content_policy()
        return response


def shared_secret(settings: Settings) -> bytes:
    """A random key kept in the data folder, so that every worker and replica accepts the others' job tickets."""
    try:
        path = private_folder(settings.data_dir / "keys") / "signing"
        with FileLock(path.with_name("lock"), timeout=10):
            if not path.exists() or path.stat().st_size != SECRET_BYTES:
                write_whole(path, secrets.token_bytes(SECRET_BYTES))
            return path.read_bytes()
    except OSError as error:
        log.warning("%s can't be written, so only scenarios will work: %r", settings.data_dir, error)
        return secrets.token_bytes(SECRET_BYTES)
