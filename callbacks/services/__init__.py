"""What the pages need from the server: settings, the cache, models and uploads.

The names in `__init__.pyi` are imported when they are first used, so that the settings are read without the engine,
and Celery is needed only with Redis.
"""

import lazy_loader

__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)
