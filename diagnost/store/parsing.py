"""JSON text → a knowledge base, with every fault reported at once."""

import json
from typing import Any

from pydantic import ValidationError

from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.methods.faults import Location, describe_faults, json_path, shown
from diagnost.methods.registry import KINDS
from diagnost.methods.stored import Study
from diagnost.store.model import FORMAT, KnowledgeBase
from diagnost.text import did_you_mean

MOST_FAULTS_SHOWN = 200


def parse_base(content: bytes, name: str) -> KnowledgeBase:
    try:
        return _validate(_current(_decode(content)))
    except InputError as error:
        raise error.within(name) from None
    except RecursionError:
        raise InputError("it is nested too deeply to be a knowledge base.", where=name) from None


def _decode(content: bytes) -> object:
    if not content.strip():
        raise InputError("the file is empty.", advice="Start one with: diagnost new FILE")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        merging = b"<<<<<<<" in content
        raise InputError(
            f"this is not valid JSON ({error.msg[0].lower()}{error.msg[1:]}).",
            where=f"line {error.lineno}, column {error.colno}",
            advice="It holds git's conflict marks: merge the versions with diagnost merge."
            if merging
            else "Correct it there, or restore the file from a copy.",
        ) from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            "the text is not UTF-8.", where=f"line {line}", advice="Save the file as UTF-8."
        ) from None
    except ValueError:
        raise InputError("it holds a number with thousands of digits.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON readers keep the last of a repeated key, which would lose the first in silence."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        keys = [key for key, _ in pairs]
        twice = next(key for key in fields if keys.count(key) > 1)
        raise InputError(
            f'the key "{twice}" appears twice in one object.',
            where=f"id {shown(fields['id'])}" if "id" in fields else "",
            advice="Delete one of the two.",
        )
    return fields


def _current(document: object) -> dict[str, Any]:
    """The document's fields in today's format. A migration from an older one belongs here."""
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(
            'this JSON is not a knowledge base: it has no "format" number.',
            advice="Start one with: diagnost new FILE",
        )
    number = document["format"]
    if type(number) is not int or number < 1:
        raise InputError(f"format is {shown(number)}, but it should be {FORMAT}.")
    if number > FORMAT:
        raise InputError(
            f"it is in format {number}, and this diagnost reads formats up to {FORMAT}.",
            advice="Upgrade diagnost to open it. The file has not been touched.",
        )
    return {key: value for key, value in document.items() if key not in ("format", "$schema")}


def _validate(document: dict[str, Any]) -> KnowledgeBase:
    faults: list[str] = []
    _build_studies(document, (), faults)
    revisions = document.get("revisions")
    for place, revision in enumerate(revisions if isinstance(revisions, list) else ()):
        _build_studies(revision, ("revisions", place), faults)
    try:
        base = KnowledgeBase.model_validate(document)
    except ValidationError as error:
        faults += describe_faults(error, KnowledgeBase)
    if not faults:
        return base
    lines = [f"  {fault}" for fault in faults[:MOST_FAULTS_SHOWN]]
    if len(faults) > MOST_FAULTS_SHOWN:
        lines.append(f"  ... and {len(faults) - MOST_FAULTS_SHOWN:,} more.")
    raise InputError("\n".join([f"{counted(len(faults), 'fault')} to correct:", *lines]))


def _build_studies(holder: object, under: Location, faults: list[str]) -> None:
    """Validate each study by its kind, so that only the kinds in this file are imported."""
    if isinstance(holder, dict) and isinstance(holder.get("studies"), list):
        built = (
            _build_study(fields, (*under, "studies", place), faults)
            for place, fields in enumerate(holder["studies"])
        )
        holder["studies"] = [study for study in built if study is not None]


def _build_study(fields: object, under: Location, faults: list[str]) -> Study | None:
    if not isinstance(fields, dict):
        faults.append(f"{json_path(under)} is {shown(fields)}, but it should be an object.")
        return None
    kind = fields.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        hint = did_you_mean(str(kind), KINDS)
        faults.append(
            f"{json_path(under)}.kind is {shown(kind)}. {hint}Allowed: {', '.join(KINDS)}."
        )
        return None
    model = KINDS[kind].model
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        faults += describe_faults(error, model, under)
        return None
