import numpy as np

import ccge
from ccge.analysis.structure import customers, degree_distribution, downstream_share, incidence
from ccge.outcome import parameters_of
from tests.equilibrium.economies import from_flows


def test_a_shuffled_cascade_is_put_back_in_order():
    places = np.array([2, 0, 3, 1])
    links = np.triu(np.ones((4, 4)), 1)[np.ix_(places, places)]
    model = from_flows(np.vstack([links, np.full((2, 4), 10)]), household=[10] * 4)
    table, order = ccge.structure(model), np.argsort(places)
    assert table["stream_position"].tolist() == list(places + 1)
    assert table["degree_ratio"].fillna(-1).tolist() == [3 / 1, 1 / 3, -1, 2 / 2]
    assert downstream_share(incidence(parameters_of(model))) == 0.5
    assert downstream_share(incidence(parameters_of(model))[np.ix_(order, order)]) == 1
    assert degree_distribution(parameters_of(model))["triangle"].tolist() == [1 / 4, 2 / 3, 3 / 2, 4 / 1]
    assert customers(parameters_of(model), "0004")["sales"].round(12).to_dict() == {"0001": 1, "0003": 1}
