"""Serving from one process with waitress, which runs on every platform."""

import errno
import socket
import sys
from wsgiref.types import WSGIApplication

import waitress

from callbacks.services.limits import MAX_ADDRESS_BYTES, MAX_REQUEST_BYTES
from callbacks.services.settings import Settings, SettingsError


def listen(settings: Settings) -> list[socket.socket]:
    """Take the port before the slow part of starting, so that a busy one is reported at once."""
    host, port = settings.host.strip("[]"), settings.port
    try:
        return [socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)]
    except (OSError, TypeError) as error:  # A host name that can't be encoded is a TypeError.
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise SettingsError(f"Port {port} is in use. Stop what uses it, or choose another with --port.") from None
        raise SettingsError(f"Can't listen on {host}, port {port}: {error}. Check --host and --port.") from None


def serve(application: WSGIApplication, sockets: list[socket.socket], settings: Settings) -> None:
    """Serve until interrupted."""
    server = waitress.create_server(
        application,
        sockets=sockets,
        threads=settings.threads,
        max_request_header_size=MAX_ADDRESS_BYTES,
        max_request_body_size=MAX_REQUEST_BYTES,
        # Nothing is spooled to a temporary file, which a full disk would cut short.
        inbuf_overflow=sys.maxsize,
        outbuf_overflow=sys.maxsize,
        connection_limit=450,  # A browser keeps six open. select() stops at 512 on Windows.
        channel_request_lookahead=1,  # So that a request can learn that its browser has given it up.
        asyncore_use_poll=True,
        ident="ccge",
    )
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host).strip("[]")
    address = f"[{host}]" if ":" in host else host
    print(f"ccge is at http://{address}:{settings.port}{settings.url_prefix} (Ctrl-C stops it)", flush=True)
    server.run()
