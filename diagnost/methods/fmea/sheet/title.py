"""The title block above the header."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from diagnost.methods.fmea.model import Header, Subject
from diagnost.methods.fmea.sheet.labels import filled
from diagnost.methods.fmea.sheet.vocabulary import phrases, title_field
from diagnost.tables.cells import Sheet
from diagnost.tables.values import cell_text
from diagnost.tables.words import word_key

_LONGEST_LABEL = 45
_MOST_ROWS = 60


@dataclass
class TitleBlock:
    title: str = ""
    fields: dict[str, str] = field(default_factory=dict)
    others: list[str] = field(default_factory=list)
    """Labelled values that the header has no place for."""
    texts: list[str] = field(default_factory=list)

    @property
    def header(self) -> Header:
        return Header(**self.fields)


def read_title(sheet: Sheet, rows: range) -> TitleBlock:
    block = TitleBlock()
    lines = {
        row: {column: cell_text(value) for column, value in filled(sheet, row).items()}
        for row in rows[:_MOST_ROWS]
    }
    for row, line in lines.items():
        block.texts += line.values()
        for label, value in _pairs(line, lines.get(row + 1, {})):
            name = title_field(label)
            if not label:
                block.title = block.title or (value if _may_be_title(value, line) else "")
            elif name and name not in block.fields:
                block.fields[name] = value
            else:
                block.others.append(f"{label}: {value}")
    return block


def subject_of(*texts: Sequence[str]) -> Subject:
    """By the first group of texts that speaks of only a process, or only a design."""
    for group in texts:
        key = f" {word_key(' '.join(group))} "
        subjects: tuple[Subject, ...] = ("design", "process")
        said = [
            subject
            for subject in subjects
            if any(
                f" {w} " in key or (w > "\u3000" and w in key) for w in phrases("phrases", subject)
            )
        ]
        if len(said) == 1:
            return said[0]
    return "design"


def _is_label(text: str) -> bool:
    return text.endswith((":", "：")) or bool(title_field(text))


def _may_be_title(text: str, line: dict[int, str]) -> bool:
    return 3 < len(text) < 120 and (len(line) == 1 or bool(re.search("FME|AMDE|AMEF", text)))


def _pairs(line: dict[int, str], below: dict[int, str]) -> Iterator[tuple[str, str]]:
    """Each label with its value: in its own cell, the next one, or the one under it."""
    cells = list(line.items())
    over_values = len(line) > 1 and all(map(_is_label, line.values()))
    while cells:
        column, text = cells.pop(0)
        label, *inline = re.split(r"[:：]", text, maxsplit=1)
        if inline and len(label) <= _LONGEST_LABEL and (value := inline[0].strip(" _\n")):
            titled = not title_field(label) and bool(re.search("FME|AMDE|AMEF", label))
            yield ("", " ".join(text.split())) if titled else (label.strip(), value)
        elif not _is_label(text):
            yield "", " ".join(text.split())
        elif over_values and column in below and not _is_label(below[column]):
            yield label.strip(), below.pop(column)
        elif cells and not _is_label(cells[0][1]) and not re.match(r"\D{2,30}[:：] ", cells[0][1]):
            if value := cells.pop(0)[1].strip(" _"):
                yield label.strip(), value
        elif label == text and len(line) == 1 and text.upper() != "FMEA":
            yield "", text
