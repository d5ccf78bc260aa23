"""How large a request can be, on every kind of server."""

from callbacks.services.settings import MEGABYTE

MAX_UPLOAD_BYTES = 50 * MEGABYTE

MAX_REQUEST_BYTES = MAX_UPLOAD_BYTES * 4 // 3 + MEGABYTE
"""An upload arrives as base64 inside a callback's JSON."""

MAX_ADDRESS_BYTES = 2**16
"""About twice the longest valid link, so that it is the page that explains one that is too long."""
