"""What the pages need from the server: settings, the cache, models and uploads."""

from callbacks.services.container import Services
from callbacks.services.settings import Settings, SettingsError, read_settings

__all__ = ["Services", "Settings", "SettingsError", "read_settings"]
