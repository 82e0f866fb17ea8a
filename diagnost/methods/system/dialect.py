"""The words in which a fault tree and a block diagram differ, and the types of their lines."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from diagnost.errors import InputError
from diagnost.methods.system.model import Item
from diagnost.resources import shipped_toml
from diagnost.tables.words import word_key
from diagnost.text import did_you_mean

REPEAT = "repeat"
"""Stands in place of the type on a line that repeats another."""
_K_OF_N = re.compile(r"(\d{1,6}) ?(?:oo|o|out of|of|из|з|aus|von|sur|de)? ?(\d{1,6}|n)(?: \w+)?")
_WORD_AND_K = re.compile(r"(\D+?) ?(\d{1,6})(?: (?:of )?(\d{1,6}))?")


@dataclass(frozen=True)
class LineType:
    type: str
    k: int | None = None
    n: int | None = None
    """How many inputs a vote was said to have."""


@dataclass(frozen=True)
class Dialect:
    kind: str
    item: type[Item]
    leaf: str
    """The type of a line that fails by itself, which is also the word for one."""
    group: str
    """The word for a line with inputs."""
    usual_group: str
    vote: str
    counts_success: bool
    """Whether a bare figure is the chance of working rather than of failing."""

    @cached_property
    def _types(self) -> dict[str, str]:
        words = shipped_toml("vocabulary/systems")["types"][self.kind]
        return {word_key(word): name for name in words for word in (name, *words[name])}

    def type_named(self, text: str) -> LineType | None:
        """Reads "AND gate", "parallel", "2 of 3", "2oo3" and "at least 2"."""
        key = word_key(text.lower().replace("≥", "at least "))
        for spelling in (key, key.removesuffix(" gate"), key.removesuffix(" group")):
            if spelling in self._types:
                return LineType(self._types[spelling])
        if not key.isdigit() and (vote := _K_OF_N.fullmatch(key)):
            return LineType(self.vote, int(vote[1]), None if vote[2] == "n" else int(vote[2]))
        if (vote := _WORD_AND_K.fullmatch(key)) and self._types.get(vote[1]) == self.vote:
            return LineType(self.vote, int(vote[2]), int(vote[3]) if vote[3] else None)
        return None

    def is_other_kinds(self, text: str) -> bool:
        other = replace(self, kind="fault_tree" if self.counts_success else "block_diagram")
        return other.type_named(text) is not None and self.type_named(text) is None

    def parse_type(self, text: str, where: str = "") -> LineType:
        if found := self.type_named(text):
            return found
        allowed = self.type_choices
        raise InputError(
            f'"{text}" is not a type of line that we know.',
            where=where,
            advice=f"{did_you_mean(text, allowed)}Allowed: {', '.join(allowed)}.",
        )

    @cached_property
    def type_choices(self) -> list[str]:
        names = dict.fromkeys(self._types.values())
        return [self.type_text(name, 2, 3) for name in names]

    def type_text(self, name: str, k: int | None, inputs: int) -> str:
        if name == self.vote:
            return f"{k or 'k'} of {inputs if inputs >= (k or 1) else 'n'}"
        return name.upper() if name in ("and", "or", "not", "xor") else name
