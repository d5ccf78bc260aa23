import numpy as np
import pandas as pd
import pytest
from linearmodels.iv import IV2SLS

from ccge.estimation.household import FEWEST_GOODS, fit_household


def market(n, seed=0, slope=0.6, noise=0.1):
    """Two periods' budget shares, price growth and productivity growth. The noise moves prices too."""
    rng = np.random.default_rng(seed)
    tfp, taste = rng.normal(0, 0.3, n), rng.normal(0, noise, n)
    prices = -tfp + 0.5 * taste + rng.normal(0, 0.05, n)
    earlier = rng.uniform(0.5, 2, n)
    base = earlier * np.exp(slope * prices + taste)
    return earlier / earlier.sum(), base / base.sum(), prices, tfp


@pytest.mark.parametrize(("n", "seed"), [(8, 0), (40, 1), (300, 2)])
def test_it_agrees_with_linearmodels(n, seed):
    earlier, base, prices, tfp = market(n, seed)
    data = pd.DataFrame({"y": np.log(base / earlier), "one": 1.0, "p": prices, "t": tfp, "e": np.exp(tfp)})
    weights = 1 / (1 / earlier**2 + 1 / base**2)
    weighted = IV2SLS(data.y, data.one, data.p, data[["t", "e"]], weights=weights).fit(cov_type="unadjusted")
    fit = fit_household(earlier, base, prices, tfp)
    assert [fit.intercept, fit.slope] == pytest.approx(list(weighted.params), rel=1e-9)
    assert [fit.intercept_std_error, fit.std_error] == pytest.approx(list(weighted.std_errors), rel=1e-9)

    # The specification tests of linearmodels ignore weights, so it gets rows that are weighted already.
    data = data.mul(np.sqrt(weights / weights.mean()), axis=0)
    plain = IV2SLS(data.y, data.one, data.p, data[["t", "e"]]).fit(cov_type="unadjusted")
    first = IV2SLS(data.p, data[["one", "t", "e"]], None, None).fit(cov_type="unadjusted", debiased=True)
    joint = first.wald_test(np.eye(3)[1:], np.zeros(2))
    assert fit.diagnostics["first_stage"].statistic == pytest.approx(joint.stat / 2, rel=1e-8)
    expected = {
        "durbin": plain.durbin(),
        "wu_hausman": plain.wu_hausman(),
        "sargan": plain.sargan,
        "basmann": plain.basmann,
    }
    for name, test in expected.items():
        found = fit.diagnostics[name]
        assert (found.statistic, found.p_value) == pytest.approx((test.stat, test.pval), rel=1e-7, abs=1e-12), name


def test_the_instruments_remove_the_bias_of_ols():
    earlier, base, prices, tfp = market(5000, noise=0.3)
    assert np.polyfit(prices, np.log(base / earlier), 1)[0] > 0.9
    # The weights follow the smaller share. Shrinking the earlier ones keeps the noise out of them.
    assert fit_household(earlier / 100, base, prices, tfp).slope == pytest.approx(0.6, abs=0.05)


def test_only_goods_bought_in_both_periods_count():
    earlier, base, prices, tfp = market(12)
    earlier[0] = base[1] = 0
    fit = fit_household(earlier, base, prices, tfp)
    assert fit.observations == 10
    assert fit == fit_household(earlier[2:], base[2:], prices[2:], tfp[2:])


def test_too_few_goods_or_no_variation_give_no_fit():
    assert fit_household(*market(FEWEST_GOODS)) is not None
    assert fit_household(*market(FEWEST_GOODS - 1)) is None
    earlier, base, prices, tfp = market(20)
    assert fit_household(earlier, base, prices, np.full(20, 0.1)) is None
    assert fit_household(earlier, base, np.full(20, 0.1), tfp) is None


def test_unchanged_shares_fit_perfectly_without_nan():
    earlier, _, prices, tfp = market(20)
    fit = fit_household(earlier, earlier, prices, tfp)
    assert (fit.slope, fit.std_error, list(fit.diagnostics)) == (0, 0, ["first_stage"])
