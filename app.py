"""The dashboard's entry points.

    ccge-dashboard, or python app.py                          one machine, on waitress
    gunicorn --config python:callbacks.services.gunicorn      serves app:server
    celery --app app:worker worker                            jobs, when CCGE_REDIS_URL is set

Importing this module builds nothing and loads no engine: `server` and `worker` are made when first asked for.
"""

import sys
import threading
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import callbacks
from callbacks import services
from callbacks.services import Settings, SettingsError, read_settings
from callbacks.services.runtime import loading, prepare_process, start_compiler
from callbacks.services.serve import listen, serve

if TYPE_CHECKING:
    from dash import Dash


def create_app(settings: Settings | None = None) -> "Dash":
    """The whole dashboard, with the given settings or else the environment's."""
    own = services.Services(settings or read_settings())
    app = services.empty_app(own)
    callbacks.register_dashboard(app, own)
    return app


def main() -> None:
    """The `ccge-dashboard` command."""
    command = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    command.command()(_dashboard)
    command()


def _dashboard(
    host: Annotated[str | None, typer.Option(help="The address to listen on.", show_default="127.0.0.1")] = None,
    port: Annotated[int | None, typer.Option(help="The port to listen on.", show_default="8050")] = None,
    models: Annotated[Path | None, typer.Option(metavar="DIR", help="A folder of model files to offer too.")] = None,
) -> None:
    """Serve the ccge dashboard. Other settings come from environment variables that start with CCGE_."""
    try:
        settings = read_settings(host=host, port=port, models_dir=models)
        sockets = listen(settings)
    except SettingsError as error:
        sys.exit(str(error))
    prepare_process(settings)
    compiler = start_compiler()
    with loading():
        server = create_app(settings).server
    threading.Thread(target=services.load_kernel, args=(compiler,), daemon=True).start()  # While a browser loads.
    serve(server, sockets, settings)


def _settings_from_environment() -> Settings:
    try:
        return read_settings()
    except SettingsError as error:
        sys.exit(str(error))


@cache
def _app_from_environment() -> "Dash":
    settings = _settings_from_environment()
    prepare_process(settings)
    with loading():
        services.load_kernel(whole=True)  # Before any fork.
        return create_app(settings)


def __getattr__(name: str) -> Any:
    # Celery puts this folder on the path only while it imports this module, and the other packages are imported later.
    if name in ("server", "worker") and (here := str(Path(__file__).parent)) not in sys.path:
        sys.path.insert(0, here)
    if name == "server":
        return _app_from_environment().server
    if name == "worker":
        if not _settings_from_environment().redis_url:
            sys.exit("A Celery worker needs CCGE_REDIS_URL. Without it, the server runs its own jobs.")
        return _app_from_environment().server.extensions[callbacks.SCHEDULER].queue.celery
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if __name__ == "__main__":
    main()
