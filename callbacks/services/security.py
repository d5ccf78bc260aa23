"""The headers that limit what a browser lets the page do."""

from functools import cache

from dash import Dash
from flask import Response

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
