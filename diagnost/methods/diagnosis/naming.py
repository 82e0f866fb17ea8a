"""Ids for items that come from a sheet, and the vocabulary's view of a name."""

import re
from collections.abc import Iterable
from functools import cache

from diagnost.methods.stored import free_id
from diagnost.resources import shipped_toml
from diagnost.tables.words import name_and_unit, word_key

_LONGEST = 40


def ids_for(names: Iterable[str], fallback: str, taken: Iterable[str] = ()) -> list[str]:
    """Readable, and always the same for the same names."""
    used, ids = set(taken), []
    for number, name in enumerate(names, 1):
        stem = re.sub("[^a-z0-9]+", "-", word_key(name))[:_LONGEST].strip("-")
        ids.append(free_id(stem or f"{fallback}-{number}", used))
        used.add(ids[-1])
    return ids


@cache
def words(section: str, name: str) -> frozenset[str]:
    listed = shipped_toml("vocabulary/diagnosis")[section][name]
    return frozenset(word_key(word) or word for word in listed)


def is_no_fault(name: str) -> bool:
    return word_key(name) in words("cases", "no_fault")


@cache
def _roles(section: str) -> dict[str, str]:
    roles = shipped_toml("vocabulary/diagnosis")[section]
    return {word: role for role in roles for word in words(section, role)}


def role_of(section: str, text: str) -> str:
    """What a header stands for in a section of the vocabulary, whatever its unit; or ''."""
    roles = _roles(section)
    return roles.get(word_key(text) or text) or roles.get(word_key(name_and_unit(text)[0]), "")


def heading(section: str, role: str) -> str:
    return str(shipped_toml("vocabulary/diagnosis")[section][role][0])


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number on each that repeats an earlier one."""
    given: dict[str, None] = {}
    for name in names:
        candidate, number = name, 1
        while candidate in given:
            number += 1
            candidate = f"{name}_{number}"
        given[candidate] = None
    return list(given)
