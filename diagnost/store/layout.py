"""A knowledge base → JSON text, laid out so that a one-cell edit is a one-line diff."""

import json
from collections.abc import Iterable
from datetime import date

from pydantic import BaseModel

from diagnost.methods.stored import Entity
from diagnost.store.model import FORMAT, SCHEMA_ID, Entry, KnowledgeBase, Revision

_INDENT = "  "


def _plain(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.__dict__
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} cannot be stored")


_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=_plain).encode


class Layout:
    """Remembers the text of each item, so that saving again costs only what has changed."""

    def __init__(self) -> None:
        # Keyed by identity. Holding the item keeps its identity from being reused.
        self._before: dict[int, tuple[Entity, str, str]] = {}
        self._now: dict[int, tuple[Entity, str, str]] = {}

    def dump(self, base: KnowledgeBase) -> bytes:
        self._before, self._now = self._now, {}
        fields = {"$schema": SCHEMA_ID, "format": FORMAT, **base.__dict__}
        # A lone surrogate can only stand inside a string, where its escape is valid JSON.
        return (self._value(fields, "") + "\n").encode("utf-8", "backslashreplace")

    def _value(self, value: object, margin: str) -> str:
        inner = margin + _INDENT
        if isinstance(value, Entity):
            return self._entity(value, margin)
        if isinstance(value, BaseModel):
            value = value.__dict__
        if isinstance(value, dict) and value:
            pairs = (f"{_compact(str(k))}: {self._value(v, inner)}" for k, v in value.items())
            return _lines("{", pairs, "}", margin)
        if isinstance(value, tuple | list) and not all(map(_is_number, value)):
            return _lines("[", (self._value(item, inner) for item in value), "]", margin)
        return _compact(value)

    def _entity(self, entity: Entity, margin: str) -> str:
        known = self._before.get(id(entity))
        if known is None or known[1] != margin:
            # What is never edited takes one line, and so stays out of the way of what is.
            frozen = isinstance(entity, Entry | Revision)
            text = _compact(entity) if frozen else self._value(entity.__dict__, margin)
            known = (entity, margin, text)
        self._now[id(entity)] = known
        return known[2]


def _is_number(value: object) -> bool:
    return value is None or isinstance(value, int | float)


def _lines(opening: str, items: Iterable[str], closing: str, margin: str) -> str:
    inner = margin + _INDENT
    return f"{opening}\n{inner}" + f",\n{inner}".join(items) + f"\n{margin}{closing}"


def dump_base(base: KnowledgeBase) -> bytes:
    return Layout().dump(base)
