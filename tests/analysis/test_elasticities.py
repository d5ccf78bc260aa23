import numpy as np
import pytest

import ccge
from ccge import Scenario
from ccge.outcome import parameters_of
from tests.equilibrium.economies import bundled, from_flows, synthetic


def demand_elasticities(model, code, technology, inputs):
    """∂ ln xᵢ / ∂ ln pⱼ at constant output, by central differences."""
    cascade, sector, at, step = (
        parameters_of(model).cascade,
        parameters_of(model).position(code),
        parameters_of(model).input_codes.get_indexer(inputs),
        1e-7,
    )

    def log_quantities(log_prices):
        log_costs, shares = cascade.evaluate(parameters_of(model).gamma(technology, sigma=3), log_prices)
        return np.log(cascade.matrix(shares)[at, sector]) + log_costs[sector] - log_prices[at]

    moves = step * np.eye(cascade.sectors + 2)[at]
    return np.column_stack([(log_quantities(move) - log_quantities(-move)) / (2 * step) for move in moves])


@pytest.mark.parametrize("technology", ["regularized", "restoring", "cobb-douglas", "leontief", "uniform"])
@pytest.mark.parametrize("code", ["A", "C19", "C26"])
def test_both_matrices_agree_with_finite_differences(technology, code):
    model = bundled("japan")
    found = ccge.elasticities(model, code, Scenario(technology=technology, sigma=3))
    slopes = demand_elasticities(model, code, technology, found.nests.index)
    np.testing.assert_allclose(found.allen_uzawa * found.nests["share"], slopes, rtol=1e-6, atol=1e-7)
    np.testing.assert_allclose(found.morishima, slopes - np.diag(slopes), rtol=1e-6, atol=1e-7)


def test_the_matrices_have_the_shape_of_the_papers_tables():
    found = ccge.elasticities(synthetic(), "0004", Scenario(technology="restoring"))
    allen, morishima, sigma = found.allen_uzawa.to_numpy(), found.morishima.to_numpy(), found.nests["sigma"]
    assert list(found.nests.index[:2]) == ["labor", "capital"]
    assert sigma.isna().tolist() == [True] + [False] * (len(sigma) - 1)
    np.testing.assert_array_equal(allen, allen.T)
    np.testing.assert_allclose(allen[-1, :-1], sigma.iloc[-1], rtol=1e-12)
    for nest in range(1, len(sigma)):
        np.testing.assert_allclose(morishima[:nest, nest], sigma.iloc[nest], rtol=1e-9)


def test_a_sector_with_one_input_has_nothing_to_substitute():
    found = ccge.elasticities(from_flows([[0, 0], [0, 0], [0, 50], [10, 50]], household=[10, 100]), "0001")
    assert found.allen_uzawa.to_dict() == found.morishima.to_dict() == {"capital": {"capital": 0}}
