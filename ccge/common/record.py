"""The base of the small, frozen records that a model file stores as JSON."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field


class Record(BaseModel):
    """Immutable, strict about unknown fields, and free of NaN and infinity."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def added(default: Any) -> Any:
    """A field that a later format added. At its default it is left out, so that older files save unchanged."""
    return Field(default=default, exclude_if=lambda value: value == default)
