"""A knowledge base → JSON text, laid out so that a one-cell edit is a one-line diff."""

import json
from datetime import date
from functools import lru_cache

from pydantic import BaseModel

from diagnost.methods.stored import Entity, Study
from diagnost.store.model import FORMAT, SCHEMA_ID, Entry, KnowledgeBase, Revision

_INDENT = b"  "


def _plain(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.__dict__
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} cannot be stored")


_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=_plain).encode


def _compact(value: object) -> bytes:
    # A lone surrogate can only stand inside a string, where its escape is valid JSON.
    return _encode(value).encode("utf-8", "backslashreplace")


@lru_cache(maxsize=4096)
def _key(key: str) -> bytes:
    return _compact(key) + b": "


class Layout:
    """Remembers the text of each item, so that saving again costs only what has changed."""

    def __init__(self) -> None:
        # Keyed by identity. Holding the item keeps its identity from being reused.
        self._before: dict[int, tuple[Entity, bytes, bytes]] = {}
        self._now: dict[int, tuple[Entity, bytes, bytes]] = {}

    def dump(self, base: KnowledgeBase) -> bytes:
        self._before, self._now = self._now, {}
        pieces: list[bytes] = []
        self._write({"$schema": SCHEMA_ID, "format": FORMAT, **base.__dict__}, b"\n", pieces)
        return b"".join([*pieces, b"\n"])

    def _write(self, value: object, margin: bytes, pieces: list[bytes]) -> None:
        """`margin` is a line break, and the indent of the line that the value starts on."""
        if isinstance(value, BaseModel):
            value = value.__dict__
        inner = margin + _INDENT
        if isinstance(value, dict) and value:
            for place, (key, item) in enumerate(value.items()):
                pieces += (b"," if place else b"{", inner, _key(str(key)))
                self._write(item, inner, pieces)
            pieces += (margin, b"}")
        elif isinstance(value, tuple | list) and not all(map(_is_number, value)):
            if isinstance(value[0], Entity) and not isinstance(value[0], Study):
                texts = [self._item(item, inner) for item in value]
                pieces += (b"[", inner, (b"," + inner).join(texts))
            else:
                for place, item in enumerate(value):
                    pieces += (b"," if place else b"[", inner)
                    self._write(item, inner, pieces)
            pieces += (margin, b"]")
        else:
            pieces.append(_compact(value))

    def _item(self, item: Entity, margin: bytes) -> bytes:
        known = self._before.get(id(item))
        if known is None or known[1] != margin:
            pieces: list[bytes] = []
            if isinstance(item, Entry | Revision):
                # What is never edited takes one line, and so stays out of the way of what is.
                pieces.append(_compact(item))
            else:
                self._write(item, margin, pieces)
            known = (item, margin, b"".join(pieces))
        self._now[id(item)] = known
        return known[2]


def _is_number(value: object) -> bool:
    return value is None or isinstance(value, int | float)


def dump_base(base: KnowledgeBase) -> bytes:
    return Layout().dump(base)
