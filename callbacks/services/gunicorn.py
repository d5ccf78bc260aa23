"""Gunicorn's configuration, from the same settings: `gunicorn --config python:callbacks.services.gunicorn`."""

import gc
import sys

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


def pre_fork(_server: object, _worker: object) -> None:
    """Hide what is loaded from the garbage collector, whose first full pass would copy it into each worker."""
    gc.freeze()
