"""Exponentials and logarithms for compiled loops.

Most prices and quantities move little. There a short series is exact to double precision, and several times as fast as
the C library, which is left the rest.
"""

import math

import numpy as np

from ccge.common.aliases import Floats
from ccge.parameters.compiling import compiled, inlined

SMALL = 0.125


@inlined
def expm1_over(t: float) -> float:
    """(e^t − 1)/t, for |t| below SMALL."""
    q = t * t
    even = 1 + q * (1 / 6 + q * (1 / 120 + q * (1 / 5040 + q * (1 / 362880))))
    odd = 1 / 2 + q * (1 / 24 + q * (1 / 720 + q * (1 / 40320 + q * (1 / 3628800))))
    return even + t * odd


@inlined
def log1p_over(u: float, half: float) -> float:
    """ln(1 + u)/u, for |u| below SMALL. `half` is 1/(2 + u), which a caller may get more cheaply."""
    q = (u * half) * (u * half)
    return 2 * half * (1 + q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q * (1 / 9 + q * (1 / 11 + q * (1 / 13)))))))


@compiled
def exp_each(powers: Floats) -> Floats:
    """With no branch in the first loop, one instruction takes several values. The second mends the large ones."""
    found, far = np.empty(powers.shape), 0
    given, each = powers.ravel(), found.ravel()
    for i in range(len(given)):
        each[i] = 1 + given[i] * expm1_over(given[i])
        far += abs(given[i]) >= SMALL
    for i in range(len(given) if far else 0):
        if abs(given[i]) >= SMALL:
            each[i] = math.exp(given[i])
    return found


@compiled
def log_each(values: Floats) -> Floats:
    """It works as `exp_each` does."""
    found, far = np.empty(values.shape), 0
    given, each = values.ravel(), found.ravel()
    for i in range(len(given)):
        each[i] = (given[i] - 1) * log1p_over(given[i] - 1, 1 / (1 + given[i]))
        far += abs(given[i] - 1) >= SMALL
    for i in range(len(given) if far else 0):
        if abs(given[i] - 1) >= SMALL:
            each[i] = math.log(given[i])
    return found
