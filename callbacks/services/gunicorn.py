"""Gunicorn's configuration, from the same settings: `gunicorn --config python:callbacks.services.gunicorn`."""

import gc
import os
import sys
from contextlib import suppress

from callbacks.services.limits import MAX_ADDRESS_BYTES
from callbacks.services.settings import SettingsError, read_settings

try:
    _settings = read_settings()
except SettingsError as error:
    sys.exit(str(error))

_host = _settings.host.strip("[]")

wsgi_app = "app:server"
bind = f"[{_host}]:{_settings.port}" if ":" in _host else f"{_host}:{_settings.port}"
workers = _settings.workers
worker_class = "gthread"
threads = _settings.threads
loglevel = _settings.log_level.lower()
preload_app = True  # Workers share the imported code and compiled kernel, and a killed one is replaced at once.
control_socket_disable = True
limit_request_line = MAX_ADDRESS_BYTES
# Gunicorn cuts that setting down to a private constant of 8,190, and otherwise offers only no limit at all.
# If the constant moves, the server still starts, and refuses only the longest links.
with suppress(ImportError):
    from gunicorn.http import message

    message.MAX_REQUEST_LINE = MAX_ADDRESS_BYTES
if os.access("/dev/shm", os.W_OK):  # A worker needs a temporary file, even when the disk is full or has been cleaned.
    worker_tmp_dir = "/dev/shm"


def pre_fork(_server: object, _worker: object) -> None:
    """Hide what is loaded from the garbage collector, whose first full pass would copy it into each worker."""
    gc.freeze()
