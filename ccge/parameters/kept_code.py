"""Keeps Numba's machine code between runs. It only ever saves time.

Numba's own cache won't do. It raises on a full disk or a damaged file, runs machine code that it has not checked, and
loads the whole compiler, with SciPy, before it reads anything. This one rests on parts of Numba that are not public. If
they change, whatever fails here is passed over, and the code is compiled at each start instead.
"""

import hashlib
import inspect
import logging
import os
import pickle
import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, serialize
from numba.core.runtime import rtsys
from numba.extending import is_jitted

log = logging.getLogger(__name__)


class KeptCode(caching.NullCache):
    """A file for each signature and processor, where Numba would keep it, behind a checksum of it and its sources."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        self._function, self._options = function, options
        # Read now: by the first call, an update may have replaced the file.
        self._text = hashlib.sha256(Path(inspect.getfile(function)).read_bytes()).digest()

    def load_overload(self, *arguments: Any, **_: Any) -> Any:
        try:
            signature, target_context = arguments
            keeper = caching.CompileResultCacheImpl(self._function)
            content = self._path(keeper, signature, target_context.codegen()).read_bytes()
            if content[:32] == self._checksum(content[32:]):
                rtsys.initialize(target_context)
                return keeper.rebuild(target_context, pickle.loads(content[32:]))
        except Exception as error:
            log.debug("%s has to be compiled: %r", self._function.__name__, error)
        return None

    def save_overload(self, *arguments: Any, **_: Any) -> None:
        try:
            signature, result = arguments
            keeper = caching.CompileResultCacheImpl(self._function)
            if keeper.check_cachable(result):
                code = serialize.dumps(keeper.reduce(result))
                _replace(self._path(keeper, signature, result.codegen), self._checksum(code) + code)
        except Exception as error:
            log.info("The code of %s can't be kept, so each start will compile it: %r", self._function.__name__, error)

    def _path(self, keeper: Any, signature: Any, codegen: Any) -> Path:
        variant = hashlib.sha256(repr((signature, codegen.magic_tuple())).encode()).hexdigest()[:16]
        return Path(keeper.locator.get_cache_path(), f"{keeper.filename_base}.{variant}.code")

    def _checksum(self, code: bytes) -> bytes:
        options = {name: sorted(value) if isinstance(value, set) else value for name, value in self._options.items()}
        tools = numba.__version__, llvmlite.__version__, np.__version__, options, os.getenv("NUMBA_BOUNDSCHECK")
        return hashlib.sha256(repr((tools, self._sources({}))).encode() + code).digest()

    def _sources(self, found: dict[str, Any]) -> dict[str, Any]:
        """What is compiled in: the module's text and constants, and those of the modules that it may call."""
        if self._function.__module__ not in found:
            known = list(self._function.__globals__.values())
            found[self._function.__module__] = self._text, [each for each in known if isinstance(each, int | float)]
            for other in (getattr(each, "_cache", None) for each in known if is_jitted(each)):
                if isinstance(other, KeptCode):
                    other._sources(found)
        return found


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_name(f"{secrets.token_hex(8)}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()
