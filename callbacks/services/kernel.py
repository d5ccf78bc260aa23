"""Gets the compiled kernel ready. As a program, it compiles the kernel for other processes to load."""

import gc
import subprocess
import sys
from contextlib import nullcontext, suppress

from ccge.equilibrium import warm_up

try:
    from numba.core.compiler_lock import global_compiler_lock
except ImportError:  # It is private to Numba. Without it, an early scenario may compile the kernel a second time.
    global_compiler_lock = nullcontext()  # type: ignore[assignment]

COMPILER_SECONDS = 60


def load_kernel(compiler: "subprocess.Popen[bytes] | None" = None, whole: bool = False) -> None:
    """Load what `compiler` leaves, or else compile it here. Meanwhile a scenario waits, rather than compile it too.

    Unless it is to be `whole`, the loops that the first chart doesn't need are left until they are used.
    """
    with global_compiler_lock:
        if compiler:
            with suppress(subprocess.TimeoutExpired):
                compiler.wait(COMPILER_SECONDS)
        warm_up(whole)


if __name__ == "__main__":
    gc.disable()  # A server is waiting, and this process is short.
    load_kernel(whole="--first-chart" not in sys.argv)
    gc.freeze()
