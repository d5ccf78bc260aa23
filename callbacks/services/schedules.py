"""Users' tariff schedules. Each is an upload of one file, so it has the same key, limits and life as any other."""

from pydantic import Field, FiniteFloat, ValidationError

from callbacks.services.uploads import GONE, UploadError, UploadStore
from ccge.common.record import Record

FILE = "schedule.json"
MOST_RATES = 20_000
LOST = (
    "The link's tariff schedule has expired or was deleted, or its key is incomplete. Drop the file on the page again."
)


class StoredSchedule(Record):
    """The name of the user's file, and its rates in percent by key."""

    name: str = Field(max_length=200)
    rates: dict[str, FiniteFloat] = Field(min_length=1, max_length=MOST_RATES)


def store_schedule(uploads: UploadStore, name: str, rates: dict[str, float]) -> str:
    """Returns its token."""
    return uploads.create({FILE: StoredSchedule(name=name, rates=rates).model_dump_json().encode()})


def stored_schedule(uploads: UploadStore, token: str) -> StoredSchedule:
    try:
        return StoredSchedule.model_validate_json(uploads.files(token)[FILE])
    except (KeyError, ValidationError):
        raise UploadError(LOST) from None
    except UploadError as error:
        raise UploadError(LOST if str(error) == GONE else str(error)) from None
