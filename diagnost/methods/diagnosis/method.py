"""Diagnosis, as the rest of the program sees it. Each part is imported when it is first used."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from diagnost.methods.contract import Method
from diagnost.methods.diagnosis.model import DiagnosisStudy

_EXPLANATION = """\
A diagnosis study says what can be wrong with a machine, and how often each sign shows with each \
fault. From the signs that a technician reports, it ranks the faults and picks the next check: \
the one that tells most for its minutes.

List the diagnoses, one of which may be "no fault", and how common each is. List the signs. Then \
fill in only the cells where a fault changes a sign, as 0.3, 30%, or never, rarely, sometimes, \
usually or always. "Never" and "always" rule faults out, so use them only where you are sure.

A sign that was not checked counts for nothing. A sign that was checked and is absent counts.

Each confirmed case moves the figures a little towards what was really found. Your own figures \
are kept, and a wrong case can be withdrawn."""


def _later(module: str, name: str) -> Callable[..., Any]:
    def call(*arguments: object) -> Any:
        return getattr(import_module(f"{__package__}.{module}"), name)(*arguments)

    return call


METHOD: Method[DiagnosisStudy] = Method(
    explanation=_EXPLANATION,
    summarize=_later("summary", "summarize"),
    review=_later("review", "review"),
    read=_later("sheets.reading", "read"),
    write=_later("sheets.writing", "write"),
    recognizes=_later("sheets.layout", "recognizes"),
    steps=_later("steps", "steps"),
    formats={
        ".bif": _later("networks", "bif"),
        ".xmlbif": _later("networks", "xmlbif"),
        ".bifxml": _later("networks", "xmlbif"),
        ".xml": _later("networks", "xmlbif"),
        ".net": _later("networks", "hugin"),
    },
    settings={"cells": "What bare numbers in the cells are: shares, percent or counts."},
)
