import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

import ccge
from ccge.model import from_bytes, to_bytes
from ccge.outcome import parameters_of
from ccge.parameters import archive, modelfile
from tests.reading.forms import workbook
from tests.synthetic import synthetic_tables

YEARS = ("2005", "2010", "2015")
DAMAGED = r"'mine\.ccge' is damaged"


@pytest.fixture(scope="module")
def model():
    return ccge.estimate(synthetic_tables(6, YEARS), YEARS)


def packed(content, **manifest):
    """A model file with these members, whose hash is right unless given."""
    manifest = {"format": "ccge-model", "version": 1, "hash": archive.content_hash(content)} | manifest
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        for name, data in {"manifest.json": json.dumps(manifest), **content}.items():
            file.writestr(name, data)
    return buffer.getvalue()


def with_array(model, name, change):
    content, buffer = modelfile.members(parameters_of(model)), io.BytesIO()
    np.save(buffer, change(np.load(io.BytesIO(content[name]))))
    return content | {name: buffer.getvalue()}


def with_description(model, change):
    content = modelfile.members(parameters_of(model))
    description = json.loads(content["description.json"])
    change(description)
    return content | {"description.json": json.dumps(description).encode()}


@pytest.mark.parametrize("periods", [YEARS[-1:], YEARS[1:], YEARS])
def test_a_round_trip_keeps_everything(periods, tmp_path):
    model = ccge.estimate(synthetic_tables(6, YEARS), periods)
    model.save(tmp_path / "mine.ccge")
    again = ccge.load(tmp_path / "mine.ccge")
    assert (again.hash, parameters_of(again).description, again.technologies) == (
        model.hash,
        parameters_of(model).description,
        model.technologies,
    )
    assert to_bytes(again) == (tmp_path / "mine.ccge").read_bytes()
    for name in model.technologies:
        scenario = ccge.Scenario({"0001": 1}, technology=name)
        assert again.simulate(scenario).welfare_gain == model.simulate(scenario).welfare_gain


def test_the_hash_follows_the_content(model):
    assert ccge.estimate(synthetic_tables(6, YEARS), YEARS).hash == model.hash
    assert ccge.estimate(synthetic_tables(6, YEARS), YEARS, years=9).hash != model.hash
    nudged = with_array(model, "base/output.npy", lambda array: np.nextafter(array, 0))
    assert from_bytes(packed(nudged), "mine.ccge").hash != model.hash
    with pytest.raises(ccge.ModelFileError, match=f"{DAMAGED} or was edited"):
        from_bytes(packed(nudged, hash=model.hash), "mine.ccge")


def test_a_file_that_is_cut_short_is_refused_by_name(model):
    data = to_bytes(model)
    for size in (0, 3, len(data) // 2, len(data) - 1):
        with pytest.raises(ccge.ModelFileError, match=DAMAGED):
            from_bytes(data[:size], "mine.ccge")


def test_a_changed_byte_is_refused_or_harmless(model):
    data, refused = to_bytes(model), 0
    places = [*range(0, len(data) - 1200, 41), *range(len(data) - 1200, len(data), 3)]
    for place in places:
        changed = data[:place] + bytes([data[place] ^ 0x55]) + data[place + 1 :]
        try:
            assert modelfile.members(parameters_of(from_bytes(changed, "mine.ccge"))) == modelfile.members(
                parameters_of(model)
            )
        except ccge.ModelFileError as error:
            assert "'mine.ccge'" in str(error)
            refused += 1
    assert refused > len(places) / 2


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("base/output.npy", lambda array: array[1:]),
        ("base/output.npy", lambda array: -array),
        ("base/output.npy", lambda array: array.astype(object)),
        ("base/investment.npy", lambda array: array * np.nan),
        ("cascade/buyers.npy", lambda array: array + 1),
        ("cascade/shares.npy", lambda array: 2 * array),
        ("gamma/restoring.npy", lambda array: array + 1),
        ("past/totals.npy", lambda array: array.reshape(1, 2)),
    ],
)
def test_arrays_that_do_not_fit_are_refused_even_with_a_right_hash(model, name, change):
    with pytest.raises(ccge.ModelFileError, match=DAMAGED):
        from_bytes(packed(with_array(model, name, change)), "mine.ccge")


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text["names"].pop(),
        lambda text: text.update(codes=["0001"] * 6),
        lambda text: text.update(years=0),
        lambda text: text.update(periods=["2015"]),
        lambda text: text.update(least_squares=None),
        lambda text: text["repair"]["most_changed"].update(unknown=0.5),
        lambda text: text["evidence"]["splits"][0]["codes"].pop(),
        lambda text: text["evidence"]["splits"][0]["changes"]["observed"].pop(),
        lambda text: text["evidence"]["splits"][0]["by_sector"].pop("leontief"),
        lambda text: text["evidence"]["splits"][0]["misallocated_percent"].update(unknown=1),
    ],
)
def test_a_description_that_does_not_fit_is_refused_even_with_a_right_hash(model, change):
    with pytest.raises(ccge.ModelFileError, match=DAMAGED):
        from_bytes(packed(with_description(model, change)), "mine.ccge")


def test_a_newer_format_is_refused_by_name(model):
    newer = archive.FORMAT_VERSION + 1
    with pytest.raises(ccge.ModelFileError, match=rf"'mine\.ccge' has format version {newer}.*Upgrade"):
        from_bytes(packed({"anything": b""}, version=newer), "mine.ccge")


def test_a_model_over_the_limit_is_refused(model):
    assert from_bytes(to_bytes(model), "mine.ccge", max_sectors=6).hash == model.hash
    with pytest.raises(ccge.ModelFileError, match="limit of 5 sectors"):
        from_bytes(to_bytes(model), "mine.ccge", max_sectors=5)


def test_a_missing_file_or_a_folder_gets_a_remedy(tmp_path):
    with pytest.raises(ccge.ModelFileError, match=r"'us-detial'.*one of us-detail"):
        ccge.load("us-detial")
    with pytest.raises(ccge.ModelFileError, match="is a folder"):
        ccge.load(tmp_path)


def test_tables_given_for_a_model_get_a_remedy(tmp_path):
    with zipfile.ZipFile(tmp_path / "tables.zip", "w") as file:
        file.writestr("flows_2015.csv", "code")
    (tmp_path / "tables.xlsx").write_bytes(workbook({"flows_2015": [["code"]]}))
    for name in ("tables.zip", "tables.xlsx"):
        with pytest.raises(ccge.ModelFileError, match=f"'{name}' holds tables.*ccge estimate"):
            ccge.load(tmp_path / name)


def test_a_full_disk_leaves_the_old_file_and_nothing_else(model, tmp_path, monkeypatch):
    target, write = tmp_path / "mine.ccge", Path.write_bytes
    target.write_bytes(b"old")

    def write_half(path, data):
        write(path, data[: len(data) // 2])
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(ccge.ModelFileError, match=r"mine\.ccge': No space left"):
        model.save(target)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == {target: b"old"}
