"""Policy shocks in a cascaded CES general equilibrium model (Nakano and Nishimura, arXiv 1902.01052).

The public interface is the names in `__init__.pyi`, each imported when it is first used. Sub-packages are the
implementation, and may change.
"""

import lazy_loader

from ccge.common.version import VERSION as __version__

__getattr__, _, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = ["__version__", *_names]


def __dir__() -> list[str]:
    return __all__
