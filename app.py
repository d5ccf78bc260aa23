"""The dashboard's entry points.

    ccge-dashboard, or python app.py                          one machine, on waitress
    gunicorn --config python:callbacks.services.gunicorn      serves app:server
    celery --app app:worker worker                            jobs, when CCGE_REDIS_URL is set

Importing this module builds nothing: `server` and `worker` are made when first asked for.
"""

import sys
import threading
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import typer
from dash import Dash

from callbacks.dashboard import register_dashboard
from callbacks.jobs import SCHEDULER
from callbacks.services import Services, Settings, SettingsError, read_settings
from callbacks.services.runtime import prepare_process
from callbacks.services.serve import listen, serve
from callbacks.services.web import empty_app
from ccge.parameters.kernel import warm_up


def create_app(settings: Settings | None = None) -> Dash:
    """The whole dashboard, with the given settings or else the environment's."""
    services = Services(settings or read_settings())
    app = empty_app(services)
    register_dashboard(app, services)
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
    server = create_app(settings).server
    threading.Thread(target=warm_up, daemon=True).start()  # While the first browser loads its scripts.
    serve(server, sockets, settings)


@cache
def _app_from_environment() -> Dash:
    try:
        settings = read_settings()
    except SettingsError as error:
        sys.exit(str(error))
    prepare_process(settings)
    warm_up()  # Before any fork.
    return create_app(settings)


def __getattr__(name: str) -> Any:
    if name == "server":
        return _app_from_environment().server
    if name == "worker":
        celery = _app_from_environment().server.extensions[SCHEDULER].celery
        return celery or sys.exit("A Celery worker needs CCGE_REDIS_URL. Without it, the server runs its own jobs.")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if __name__ == "__main__":
    main()
