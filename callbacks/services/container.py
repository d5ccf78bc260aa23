"""One app's services, built from its settings. Nothing here is global, so several apps can share a process."""

from typing import Any

from flask import Flask

from callbacks.services.cache import ResultCache
from callbacks.services.models import ModelLibrary
from callbacks.services.settings import Settings
from callbacks.services.uploads import UploadStore


class Services:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.server = Flask(__name__, static_folder=None)
        self.cache = ResultCache(settings, self.server)
        self.uploads = UploadStore(settings)
        self.models = ModelLibrary(settings.models_dir, self.uploads)

    def __reduce__(self) -> tuple[Any, ...]:
        """A job's process gets services of its own, with no lock or connection of the server's."""
        return Services, (self.settings,)
