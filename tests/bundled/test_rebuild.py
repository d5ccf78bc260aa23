import numpy as np
import pytest

import ccge
from ccge.bundled.rebuild import OPTIONS
from ccge.cli import main
from ccge.outcome import parameters_of
from ccge.parameters import modelfile
from ccge.parameters.bundled import TITLES, path_of


def leaves(value, path=()):
    """Nested dicts and tuples as one flat dict, less the solver's step counts, which rounding can change."""
    if not isinstance(value, dict | tuple):
        return {} if path[-1] == "iterations" else {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, item in items for place, leaf in leaves(item, (*path, key)).items()}


def arrays(model):
    cascade = {name: getattr(parameters_of(model).cascade, name) for name in ("inputs", "starts", "buyers", "shares")}
    return (
        cascade
        | vars(parameters_of(model).base)
        | (vars(parameters_of(model).past) if parameters_of(model).past else {})
        | dict(parameters_of(model).gammas)
    )


def test_they_are_small_credited_and_titled():
    assert sum(path_of(name).stat().st_size for name in TITLES) < 10_000_000
    for name, title in TITLES.items():
        model = ccge.load(name)
        assert (model.about.title, model.hash) == (
            title,
            modelfile.content_hash(modelfile.members(parameters_of(model))),
        )
        assert model.about.source
        assert (parameters_of(model).description.evidence is not None) == (name in ("us-summary", "japan"))


@pytest.mark.parametrize("name", TITLES)
def test_a_rebuild_gives_the_bundled_model(shared, name, tmp_path):
    """To within rounding, as the last digits depend on the processor."""
    assert main(["estimate", str(shared / "tables" / name), *OPTIONS[name].split(), "-o", str(tmp_path / "m")]) == 0
    rebuilt, bundled = ccge.load(tmp_path / "m"), ccge.load(name)
    expected = {
        place: pytest.approx(leaf, rel=1e-6) if isinstance(leaf, float) else leaf
        for place, leaf in leaves(parameters_of(bundled).description.model_dump()).items()
    }
    assert leaves(parameters_of(rebuilt).description.model_dump()) == expected
    assert arrays(rebuilt).keys() == arrays(bundled).keys()
    for key, array in arrays(bundled).items():
        np.testing.assert_allclose(arrays(rebuilt)[key], array, rtol=1e-6, atol=1e-9, err_msg=key)
