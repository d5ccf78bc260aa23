"""The series are as exact as the C library, and leave it what they can't do."""

import numpy as np
import pytest

from ccge.parameters.series import SMALL, exp_each, expm1_over, log1p_over, log_each

NEAR = np.concatenate([np.linspace(-SMALL, SMALL, 1000), [1e-300, -1e-17, 1e-9]])
LAST_DIGITS = 4 * np.finfo(float).eps


def test_the_quotients_keep_all_digits_down_to_0():
    np.testing.assert_allclose([t * expm1_over(t) for t in NEAR], np.expm1(NEAR), rtol=LAST_DIGITS)
    np.testing.assert_allclose([u * log1p_over(u, 1 / (2 + u)) for u in NEAR], np.log1p(NEAR), rtol=LAST_DIGITS)
    assert expm1_over(0.0) == log1p_over(0.0, 0.5) == 1


@pytest.mark.parametrize("far", [[], [0.13, -0.5, 3, -800, 800], [-1, np.nan, np.inf, -np.inf]])
def test_arrays_get_numpys_values_whatever_is_in_them(far):
    values = np.append(0.99 * NEAR, far)[None]
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(exp_each(values), np.exp(values), rtol=LAST_DIGITS)
        np.testing.assert_allclose(log_each(1 + values), np.log(1 + values), rtol=LAST_DIGITS)
