"""The answers of a diagnosis that is under way, kept so that it can be resumed.

They are no part of the knowledge base until the technician records a case.
"""

import hashlib
import os
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from pydantic import Field, ValidationError

from diagnost.errors import InputError
from diagnost.methods.stored import Stored
from diagnost.places import state_folder
from diagnost.store.disk import disk_error, read_file, write_file

Given = Mapping[str, str | float | None]
"""By sign id, in the order given: a level, a reading, or None where it could not be checked."""


class Unfinished(Stored):
    when: datetime = Field(description="When the last answer was given.")
    given: dict[str, str | float | None] = Field(description="The answers so far.")


def _place(file: Path, study_id: str) -> Path:
    name = hashlib.sha256(os.fsencode(f"{file.resolve()}\n{study_id}")).hexdigest()[:24]
    return state_folder() / "unfinished" / f"{name}.json"


def unfinished(file: Path, study_id: str) -> Unfinished | None:
    """None if there is none, or if it cannot be read: that must not stop a new diagnosis."""
    try:
        return Unfinished.model_validate_json(read_file(_place(file, study_id)))
    except (InputError, ValidationError):
        return None


def keep_unfinished(file: Path, study_id: str, given: Given) -> None:
    """With no answers there is nothing to resume. Raises InputError if the disk refuses."""
    place = _place(file, study_id)
    try:
        if not given:
            place.unlink(missing_ok=True)
            return
        place.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise disk_error("write", place, error) from None
    write_file(place, Unfinished(when=datetime.now(), given=dict(given)).model_dump_json().encode())
