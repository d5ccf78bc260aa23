"""The server's settings, each read from an environment variable that starts with CCGE_."""

import re
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any, Literal

from platformdirs import user_data_path
from pydantic import BeforeValidator, Field, RedisDsn, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from ccge.common.errors import CcgeError

MEGABYTE = 1_000_000
ENV_PREFIX = "CCGE_"

LogLevel = Annotated[Literal["DEBUG", "INFO", "WARNING", "ERROR"], BeforeValidator(lambda text: str(text).upper())]


class SettingsError(CcgeError):
    """The server can't start as it is set up."""


class Settings(BaseSettings):
    """docs/deployment.md describes each setting."""

    model_config = SettingsConfigDict(env_prefix=ENV_PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False)

    host: str = "127.0.0.1"
    port: int = Field(8050, ge=1, le=65535)
    url_prefix: str = "/"
    data_dir: Path = Field(default_factory=lambda: user_data_path("ccge", appauthor=False))
    models_dir: Path | None = None
    redis_url: str | None = Field(None, repr=False)
    cache_mb: float = Field(256, ge=0)
    uploads: bool = True
    upload_days: float = Field(7, gt=0)
    upload_store_mb: float = Field(2000, gt=0)
    max_jobs: int = Field(2, ge=1, le=256)
    job_seconds: float = Field(900, gt=0)
    job_wait_seconds: float = Field(120, ge=0)
    workers: int = Field(2, ge=1)
    threads: int = Field(4, ge=1)
    blas_threads: int = Field(1, ge=1)
    log_level: LogLevel = "INFO"

    @field_validator("url_prefix")
    @classmethod
    def _between_slashes(cls, prefix: str) -> str:
        parts = [part for part in prefix.split("/") if part]
        if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
            raise ValueError("it should be a path such as /ccge/")
        return "/" + "".join(f"{part}/" for part in parts)

    @field_validator("data_dir")
    @classmethod
    def _not_a_file(cls, folder: Path) -> Path:
        folder = folder.expanduser().absolute()
        if folder.is_file():
            raise ValueError(f"{folder} is a file, not a folder")
        return folder

    @field_validator("models_dir")
    @classmethod
    def _existing_folder(cls, folder: Path | None) -> Path | None:
        if folder is None:
            return None
        if not folder.expanduser().is_dir():
            raise ValueError(f"there is no folder {folder}")
        return folder.expanduser().absolute()

    @field_validator("redis_url")
    @classmethod
    def _usable_redis(cls, url: str | None) -> str | None:
        if url is None:
            return None
        try:
            RedisDsn(url)
        except ValidationError:
            raise ValueError("it should look like redis://HOST:6379/0") from None
        if not (find_spec("redis") and find_spec("celery")):
            raise ValueError('Redis needs two more packages; install them with pip install ".[redis]"')
        return url


def read_settings(**overrides: Any) -> Settings:
    """The environment's settings, under any override that isn't None. A bad one raises SettingsError."""
    given = {name: value for name, value in overrides.items() if value is not None}
    try:
        return Settings(**given)
    except ValidationError as error:
        # The value is left out: a Redis URL can hold a password.
        problem = error.errors()[0]
        name, reason = str(problem["loc"][0]), problem["msg"].removeprefix("Value error, ")
        source = f"The {name} option" if name in given else ENV_PREFIX + name.upper()
        raise SettingsError(f"{source} is not valid: {reason.replace('Input should', 'it should')}.") from None
