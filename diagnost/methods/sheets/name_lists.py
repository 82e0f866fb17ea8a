"""Several names in one cell."""

import re
from collections.abc import Container, Sequence

from diagnost.tables.values import is_missing
from diagnost.text import folded


def joined_names(names: Sequence[str]) -> str:
    return ("; " if any("," in name for name in names) else ", ").join(names)


def split_names(text: str, known: Container[str]) -> list[str]:
    """`known` holds folded names: one that has a comma in it is not split."""
    if folded(text) in known:
        return [text]
    if is_missing(text) or folded(text) == "none":
        return []
    marks = r"[;\n]" if re.search(r"[;\n]", text) else "[,|]"
    names = [name.strip() for name in re.split(marks, text) if name.strip()]
    spaced = len(names) == 1 and all(folded(word) in known for word in text.split())
    return text.split() if spaced else names
