"""Which marks in a column mean a failure. What cannot be known is refused, never guessed."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.sheets.columns import label_of
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.resources import shipped_toml
from diagnost.tables.table import Column
from diagnost.tables.values import cell_text, is_missing, yes_or_no
from diagnost.tables.words import word_key
from diagnost.text import choose

Sense = Literal["failures", "suspensions", "status", "censor", "unknown"]
Meanings = dict[str, bool]
"""For each mark, whether it is a failure."""

_LEGEND = re.compile(r"(?<![\w.])(\w)\s*[=:]\s*([^\W\d][^,;/()=:\d]*?)\s*(?=$|[,;/().]|\w\s*[=:])")
_OPPOSITES: dict[Sense, Sense] = {"failures": "suspensions", "suspensions": "failures"}


@dataclass(frozen=True)
class Fates:
    failed: Sequence[bool]
    notice: str


@lru_cache(maxsize=1024)
def mark_key(text: str) -> str:
    if is_missing(text):
        return ""
    if re.fullmatch(r"-?\d+([.,]0+)?", text):
        return re.split("[.,]", text)[0]
    return word_key(text) or text


def word_means(mark: str) -> bool | None:
    """Whether a mark says "failed" by itself; None if it says neither that nor the opposite."""
    if mark in keys_of("life", "marks", "failed"):
        return True
    return False if mark in keys_of("life", "marks", "suspended") else None


def names_a_mode(mark: str) -> bool:
    return bool(mark) and (len(mark) == 1 or word_means(mark) is not False)


def looks_like_marks(column: Column) -> bool:
    """Whether its cells show it to be the column of marks, whatever its header."""
    marks = Counter(filter(None, map(mark_key, column.texts())))
    known = {mark: meant for mark in marks if (meant := word_means(mark)) is not None}
    if any(len(mark) > 1 and not meant for mark, meant in known.items()):
        return True
    mostly = sum(marks[mark] for mark in known) >= 0.7 * marks.total()
    return bool(known) and mostly and (len(known) == len(marks) or "f" in known)


def is_two_valued(column: Column) -> bool:
    marks = set(map(mark_key, column.texts())) - {""}
    return bool(marks) and all(yes_or_no(mark) is not None for mark in marks)


def is_coded(column: Column) -> bool:
    """Whether it may be the marks in some program's code, such as R's 1 and 2."""
    return is_two_valued(column) or set(map(mark_key, column.texts())) in ({"1", "2"}, {"1", "-1"})


def sense_of(column: Column) -> Sense:
    """What the header says that a 1 means."""
    senses: tuple[Sense, ...] = ("suspensions", "censor", "failures", "status")
    for sense in senses:
        if word_key(column.name) in keys_of("life", "headers", sense):
            return sense
    said = [s for s in senses if mentions(column.header, keys_of("life", "headers", s))]
    if not said:
        return "unknown" if column.header else "status"
    if {"failures", "suspensions"} <= set(said):
        return "censor"
    if mentions(column.name, keys_of("life", "headers", "negations")):
        return _OPPOSITES.get(said[0], "censor")
    return said[0]


def read_fates(
    column: Column,
    told: str | None,
    ages: Sequence[float | None] = (),
    groups: Sequence[str] = (),
    *,
    of_modes: bool = False,
) -> Fates:
    """`ages` and `groups` can settle what 0 and 1 mean. A row without an age needs no mark."""
    texts = column.texts()
    keys = [mark_key(text) for text in texts]
    used = [i for i in range(len(keys)) if not ages or ages[i] is not None]
    first = {keys[i]: i for i in reversed(used)}
    shown = {key: f'"{texts[i]}"' if key else "an empty cell" for key, i in sorted(first.items())}
    if told is not None:
        meanings, why = _as_told(told, list(first), column), "as you said"
    elif of_modes:
        meanings, why = {key: names_a_mode(key) for key in first}, "a failure names its mode"
        # Where "running" is written out, an empty cell may be a failure of no known mode.
        if not all(failed for key, failed in meanings.items() if key):
            meanings.pop("", None)
    else:
        last = _at_the_end(((keys[i], ages[i] or 0, groups[i]) for i in used) if ages else ())
        meanings, why = _meanings(column, set(first) - {""}, last)
        if len(set(meanings.values())) == 1:
            meanings.setdefault("", not next(iter(meanings.values())))
    if unknown := [place for key, place in first.items() if key not in meanings]:
        place = min(unknown)
        raise InputError(
            f"{shown[keys[place]]} is not a known mark of a failure or of a unit still running.",
            where=column.place(place),
            advice="Write F or S; or list the marks of a failure with --failed MARK,MARK (or --set "
            "failed=...).",
        )
    parts = [
        f"{listed(marks, most=6)} as {fate}"
        for meant, fate in ((True, "failed"), (False, "still running"))
        if (marks := [text for key, text in shown.items() if meanings[key] is meant])
    ]
    notice = f"In {label_of(column)}, read {', and '.join(parts)}{f' ({why})' if why else ''}."
    change = "" if told is not None else " Change that with --failed MARK."
    return Fates([meanings.get(key, True) for key in keys], notice + change)


def _as_told(told: str, marks: Sequence[str], column: Column) -> Meanings:
    named = {mark_key(text.strip()) for text in told.split(",")}
    if len(marks) > 1 and named.isdisjoint(marks):
        choose(told, sorted(filter(None, marks)), "mark", where=column.place())
    return {mark: mark in named for mark in marks}


def _meanings(column: Column, marks: set[str], last: str | None) -> tuple[Meanings, str]:
    """Those that can be known, and how. `last` is the mark that only the oldest units bear."""
    legend = {mark: meant for mark, meant in _legend(column).items() if mark in marks}
    if legend and len(marks) == 2:
        legend = dict.fromkeys(marks, not next(iter(legend.values()))) | legend
    words = {mark: meant for mark in marks if (meant := word_means(mark)) is not None}
    if legend:
        return words | legend, "as the sheet's legend says"
    answers, sense = _answers(marks), sense_of(column)
    if marks == set(answers) and marks != {"f"} and (marks != {"+"} or sense == "failures"):
        words = {}
    answers = {mark: yes for mark, yes in answers.items() if mark not in words}
    if not answers:
        return words, ""
    if sense in ("failures", "suspensions"):
        reverse = sense == "suspensions"
        return {mark: yes != reverse for mark, yes in answers.items()} | words, "by its header"
    if words:
        return words, ""
    usual = set(answers) <= {"0", "1", "true", "false"} and sense == "status"
    if usual and not answers.get(last or "") and marks != {"1", "2"}:
        return answers, "as is usual"
    if last is not None and len(marks) == 2 and not usual:
        why = "the header leaves it open, but only the latter share the age at which a test ended"
        return {mark: mark != last for mark in marks}, why
    options = " or ".join(
        f"--failed {mark}"
        for mark in sorted(marks if len(marks) > 1 else {*marks, *"01"}, reverse=True)[:3]
    )
    raise InputError(
        f"it is not plain whether {listed(sorted(marks), 'or', most=6)} means a failure in "
        f"{label_of(column)}: programs differ.",
        where=column.place(),
        advice=f"Say so with {options} (or --set failed=...). If the column is no such mark, say "
        f"--map group={column.letter}.",
    )


def _answers(marks: set[str]) -> Meanings:
    """The marks that are a yes or a no."""
    for yes, no in shipped_toml("vocabulary/life")["marks"]["answers"]:
        if marks == {yes, no}:
            return {yes: True, no: False}
    return {mark: yes for mark in marks if (yes := yes_or_no(mark)) is not None}


def _legend(column: Column) -> Meanings:
    """From "1 = failed" in the header, or in the lines above or below the table."""
    sheet, sense = column.sheet, sense_of(column)
    around = [*range(column.rows[0])[-20:], *range(column.rows[-1] + 1, len(sheet.rows))[:20]]
    found: Meanings = {}
    for text in (*(cell_text(v) for row in around for v in sheet.rows[row]), column.header):
        for mark, word in _LEGEND.findall(text[:200]):
            meant, yes = word_means(mark_key(word)), yes_or_no(word)
            if meant is None and yes is not None and text is column.header and sense in _OPPOSITES:
                meant = yes == (sense == "failures")
            if meant is not None:
                found[mark_key(mark)] = meant
    return found


def _at_the_end(rows: Iterable[tuple[str, float, str]]) -> str | None:
    """The mark whose units, in every group, share one age that no other unit exceeds.

    That is how a test ends: whatever still runs is stopped at once.
    """
    rows = list(rows)
    oldest: Mapping[str, float] = {group: age for _, age, group in sorted(rows, key=lambda r: r[1])}
    earlier = {mark for mark, age, group in rows if age < oldest[group]}
    ties = Counter((mark, group) for mark, _, group in rows if mark not in earlier)
    marks = {mark for (mark, _), count in ties.items() if count > 1}
    return marks.pop() if len(marks) == 1 and earlier else None
