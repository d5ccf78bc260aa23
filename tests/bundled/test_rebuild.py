import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import ccge
from ccge.bundled import rebuild
from ccge.outcome import parameters_of
from ccge.parameters import archive, modelfile
from ccge.parameters.bundled import COUNTRIES, DETAILED, FOLDER, OECD, TITLES
from tests.equilibrium.economies import bundled, synthetic


def leaves(value, path=()):
    """Nested dicts and tuples as one flat dict, less the solver's step counts, which rounding can change."""
    if not isinstance(value, dict | tuple):
        return {} if path[-1] == "iterations" else {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, item in items for place, leaf in leaves(item, (*path, key)).items()}


def assert_same(found, stored, **tolerance):
    """To within rounding, as the last digits depend on the processor."""
    expected = leaves(stored.model_dump())
    close = {place: pytest.approx(leaf, **tolerance) for place, leaf in expected.items() if isinstance(leaf, float)}
    assert leaves(found.model_dump()) == expected | close


def test_they_are_small_credited_titled_and_tested():
    assert sum(path.stat().st_size for path in FOLDER.glob("*.*")) < 15_000_000
    for name, title in TITLES.items():
        model, parameters = bundled(name), parameters_of(bundled(name))
        assert (model.about.title, model.hash) == (title, archive.content_hash(modelfile.members(parameters)))
        assert model.about.source and model.about.currency
        assert (parameters.description.evidence is None) == (name == "japan-2011-basic" or name in OECD)
    assert "Budget Lab" in bundled("us-detail").about.source and "Timmer" in bundled("wiod-deu").about.source


def test_every_country_restores_its_first_table():
    misses = {name: ccge.restoration_error(bundled(name)) for name in COUNTRIES}
    assert [name for name, miss in misses.items() if not max(miss.price, miss.share) < 1e-8] == []


@pytest.mark.parametrize("name", [*DETAILED, "wiod-lux", "wiod-rus"])
def test_a_rebuild_gives_the_bundled_model(shared, name):
    stored = parameters_of(bundled(name))
    rebuilt = rebuild.estimated(name, rebuild.tables_of(shared / "tables", name))
    assert_same(rebuilt.description, stored.described(supersedes=()).description, rel=1e-6)
    assert modelfile.arrays(rebuilt).keys() == modelfile.arrays(stored).keys()
    for key, array in modelfile.arrays(stored).items():
        np.testing.assert_allclose(modelfile.arrays(rebuilt)[key], array, rtol=1e-6, atol=1e-9, err_msg=key)


def test_rounding_alone_leaves_a_file_as_it_is(tmp_path):
    path, parameters = tmp_path / "model.ccge", parameters_of(synthetic())
    modelfile.save(parameters, path)
    before, fit = path.read_bytes(), parameters.description.household
    for factor, same in ((1 + 1e-14, True), (1.001, False)):
        again = parameters.described(household=fit.model_copy(update={"std_error": fit.std_error * factor}))
        modelfile.save(rebuild.succeeding(again, path), path)
        assert (path.read_bytes() == before) == same


def test_a_hash_is_passed_on_only_with_the_same_parameters(tmp_path):
    path, old = tmp_path / "model.ccge", synthetic()
    old.save(path)
    parameters = parameters_of(old)
    credited = parameters.described(about=old.about.model_copy(update={"source": "Someone"}))
    assert rebuild.succeeding(parameters, path).description.supersedes == ()
    modelfile.save(rebuild.succeeding(credited, path), path)
    assert rebuild.succeeding(credited, path).description.supersedes == (old.hash,)
    gammas = {**credited.gammas, "regularized": credited.gammas["regularized"] * 0.999}
    fit = credited.description.household.model_copy(update={"slope": 0.123})
    for changed in (replace(credited, gammas=gammas), credited.described(household=fit), credited.described(years=9)):
        assert rebuild.succeeding(changed, path).description.supersedes == ()


@pytest.mark.parametrize("name", ["japan-2011-basic", "world"])
def test_a_new_file_has_version_3_as_it_holds_exports(name):
    with zipfile.ZipFile(FOLDER / f"{name}.ccge") as file:
        assert json.loads(file.read("manifest.json"))["version"] == 3
