"""The wiring. In: links and uploads. Out: pages and files, by way of the cache and jobs. It holds no economics."""

import lazy_loader

# The names in `__init__.pyi` are imported when they are first used, so that a server can refuse to start at once.
__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)
