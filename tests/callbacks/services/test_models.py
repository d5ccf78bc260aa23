import pytest

from callbacks.services import Services, models
from ccge.common.errors import ModelFileError, ScenarioError
from ccge.model import to_bytes
from ccge.parameters import bundled


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "models").mkdir()
    return tmp_path / "models"


@pytest.fixture
def worker(make_settings, folder):
    return lambda: Services(make_settings(models_dir=folder))


def test_readable_files_are_listed_and_never_uploads(worker, folder, small_models):
    services, data = worker(), to_bytes(small_models[0])
    for name in ("atlantis.ccge", "japan.ccge", "upload-1.ccge", "notes.txt"):
        (folder / name).write_bytes(data)
    (folder / "damaged.ccge").write_bytes(data[:100])
    (folder / "folder.ccge").mkdir()
    services.uploads.save_model(services.uploads.create({}), data)
    assert list(services.models.listed().items()) == [("atlantis", "Synthetic economy")]
    assert services.models.get("japan").about.title == bundled.TITLES["japan"]
    with pytest.raises(ModelFileError, match=r"damaged\.ccge"):
        services.models.get("damaged")


def test_a_model_file_is_loaded_once_and_again_when_it_changes(worker, folder, small_models):
    library = worker().models
    for model in small_models:
        (folder / "draft").write_bytes(to_bytes(model))
        (folder / "draft").replace(folder / "atlantis.ccge")
        assert library.get("atlantis").hash == model.hash
        assert library.get("atlantis") is library.get("atlantis")


def test_only_a_few_models_stay_in_memory(worker, folder, small_models):
    library, names = worker().models, [f"m{number}" for number in range(models.MODELS_IN_MEMORY + 1)]
    for name in names:
        (folder / f"{name}.ccge").write_bytes(to_bytes(small_models[0]))
    loaded = [library.get(name) for name in names]
    assert library.get(names[-1]) is loaded[-1]
    assert library.get(names[0]) is not loaded[0]


def test_a_name_is_never_a_path(worker, tmp_path, small_models):
    private = tmp_path / "private.ccge"
    private.write_bytes(to_bytes(small_models[0]))
    for name in (str(private), str(private.with_suffix("")), "../private", "", "\0"):
        with pytest.raises(ScenarioError, match="There is no economy called"):
            worker().models.get(name)


def test_every_worker_sees_an_upload_estimated_replaced_and_deleted(worker, small_models):
    uploads, library = worker().uploads, worker().models
    token = uploads.create({"flows.csv": b""})
    with pytest.raises(ScenarioError, match="hasn't been estimated"):
        library.get(f"upload-{token}")
    for model in small_models:
        uploads.save_model(token, to_bytes(model))
        assert library.get(f"upload-{token}").hash == model.hash
    uploads.delete(token)
    with pytest.raises(ScenarioError, match="was deleted"):
        library.get(f"upload-{token}")


def test_an_uploaded_model_is_bounded_in_sectors(worker, small_models, monkeypatch):
    monkeypatch.setattr(models, "MAX_UPLOAD_SECTORS", 7)
    services = worker()
    token = services.uploads.create({})
    services.uploads.save_model(token, to_bytes(small_models[0]))
    with pytest.raises(ModelFileError, match="sectors"):
        services.models.get(f"upload-{token}")
