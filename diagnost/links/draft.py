"""A diagnosis study drafted from a worksheet, and brought up to date without undoing any edit.

`drafted_from` remembers two things: which item each row's cell became, so that an item which a
person deleted stays deleted; and each drafted value, so that one which they changed is left alone.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from statistics import median
from typing import TypeVar

from diagnost.links.occurrence import implied_rate
from diagnost.methods.diagnosis.model import Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.fmea.checks import says_nothing
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.stored import Ref, free_id
from diagnost.text import folded, one_line

Item = TypeVar("Item", Diagnosis, Sign)
Groups = dict[str, list[Row]]

_CONFIRMED = "confirmed"
_TEXTS = ("name", "question", "remedy")
_FIGURES = ("prior", "miss_cost")
# What a sign of each sort costs in minutes, and how often it shows under its own causes.
_MINUTES = {"effect": 1.0, "mode": 5.0, "control": 10.0}
_SHOWS = {"effect": 0.8, "mode": 0.9}
_BEST_DETECTION, _WORST_DETECTION = 0.95, 0.3
_QUESTIONS = {
    "effect": "Do you see this: {}?",
    "mode": "Do you find this failure? {}.",
    "control": "Does this check find a fault: {}?",
}


def cause_key(row: Row) -> str:
    """Rows with one cause in one item are one fault, whatever their effects."""
    cause = row.cause or row.mode
    return folded(f"{row.item}|{cause}") if cause.strip() else ""


def drafted(fmea: Fmea, study: DiagnosisStudy) -> DiagnosisStudy:
    """`study`, with what is new in the worksheet added, and what nobody has edited refreshed."""
    memory = _Memory(study.drafted_from)
    by_hand = [item for item in study.diagnoses if f"{item.id}.name" not in memory.values]
    covered = {ref.item for item in by_hand for ref in item.causes if ref.study == fmea.id}
    rows = [row for row in fmea.rows if row.id not in covered]
    taken = {item.id for item in (*study.diagnoses, *study.signs)}

    causes = memory.groups("cause", rows, cause_key, taken)
    faults = _faults(fmea, causes, by_hand)
    diagnoses = memory.joined(study.diagnoses, faults)
    present = {item.id for item in diagnoses}
    fault_of = {row.id: key for key, group in causes.items() for row in group if key in present}

    rows = [row for row in rows if row.id in fault_of]
    signs = [
        _sign(fmea, field, key, group, fault_of)
        for field, grouping in _SIGN_KEYS.items()
        for key, group in memory.groups(field, rows, grouping, taken).items()
    ]
    return study.edited(
        fmea=Ref(study=fmea.id),
        diagnoses=diagnoses,
        signs=memory.joined(study.signs, signs),
        drafted_from=memory.values,
    )


_SIGN_KEYS: dict[str, Callable[[Row], str]] = {
    "effect": lambda row: folded(row.effect),
    "mode": lambda row: folded(f"{row.item}|{row.mode}") if row.mode and row.cause else "",
    "control": lambda row: "" if says_nothing(row.control) else folded(row.control),
}


def _faults(fmea: Fmea, causes: Groups, by_hand: Sequence[Diagnosis]) -> list[Diagnosis]:
    names = [folded(group[0].cause or group[0].mode) for group in causes.values()]
    uses = Counter(names)
    rows = {row.id: row for row in fmea.rows}
    linked = [
        (item, group)
        for item in by_hand
        if (group := [rows[r.item] for r in item.causes if r.study == fmea.id and r.item in rows])
    ]
    # Beside diagnoses made by hand, new ones take on the scale of those.
    prior_scale = median([item.prior / _prior(fmea, group) for item, group in linked] or [1.0])
    miss_scale = median(
        [item.miss_cost / _miss_cost(fmea, group) for item, group in linked if item.miss_cost]
        or [1.0]
    )
    faults = []
    for (key, group), name in zip(causes.items(), names, strict=True):
        first = group[0]
        where = f" ({first.item})" if uses[name] > 1 and first.item else ""
        actions = (a.text for row in group for a in row.actions if a.status != "dropped")
        faults.append(
            Diagnosis(
                id=key,
                name=one_line(first.cause or first.mode) + where,
                prior=_rounded(prior_scale * _prior(fmea, group)),
                miss_cost=_rounded(miss_scale * _miss_cost(fmea, group)),
                remedy="; ".join(dict.fromkeys(a for a in actions if not says_nothing(a))),
                causes=_refs(fmea, group),
                drafted=True,
            )
        )
    return faults


def _prior(fmea: Fmea, rows: Sequence[Row]) -> float:
    # The root, because a scale's rates span six decades: taken as they are, one guessed rating
    # would decide the diagnosis before any check.
    middle = (fmea.scales.top + 1) // 2
    return 100 * math.sqrt(max(implied_rate(fmea.scales, r.occurrence or middle) for r in rows))


def _miss_cost(fmea: Fmea, rows: Sequence[Row]) -> float:
    top = fmea.scales.top
    return math.pow(10, 1 + 4 * max(row.severity or top / 2 for row in rows) / top)


def _sign(fmea: Fmea, field: str, key: str, rows: list[Row], fault_of: Mapping[str, str]) -> Sign:
    name = one_line(getattr(rows[0], field))
    if field == "mode" and rows[0].item:
        name = f"{one_line(rows[0].item)}: {name}"
    return Sign(
        id=key,
        name=name,
        question=_QUESTIONS[field].format(name.rstrip(".?")),
        cost=_MINUTES[field],
        evident=field == "effect",
        cells={fault_of[row.id]: _SHOWS.get(field) or _detects(fmea, row) for row in rows},
        sources=_refs(fmea, rows),
        drafted=True,
    )


def _detects(fmea: Fmea, row: Row) -> float:
    top = fmea.scales.top
    share = ((row.detection or (top + 1) / 2) - 1) / (top - 1)
    return round(_BEST_DETECTION - share * (_BEST_DETECTION - _WORST_DETECTION), 2)


def _refs(fmea: Fmea, rows: Sequence[Row]) -> tuple[Ref, ...]:
    return tuple(Ref(study=fmea.id, item=row.id) for row in rows)


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


class _Memory:
    def __init__(self, values: Mapping[str, str]) -> None:
        self.values = dict(values)

    def groups(
        self, field: str, rows: Sequence[Row], key: Callable[[Row], str], taken: set[str]
    ) -> Groups:
        """Rows that say the same, under the id of the item that they became or will become."""
        by_text: Groups = {}
        for row in rows:
            if text := key(row):
                by_text.setdefault(text, []).append(row)
        known = [
            (text, item)
            for text, group in by_text.items()
            for row in group
            if (item := self.values.get(f"{field}:{row.id}"))
        ]
        ids: dict[str, str] = {}
        claimed: set[str] = set()
        # When a group splits, the rows whose text has not changed keep the item.
        for text, item in sorted(known, key=lambda k: self.values.get(f"{k[1]}.text") != k[0]):
            if text not in ids and item not in claimed:
                ids[text] = item
                claimed.add(item)
        for text, group in by_text.items():
            if text not in ids:
                wanted = f"{field}-{group[0].id}"[:70]
                clash = wanted in taken or f"{wanted}.text" in self.values
                gone = (name.removesuffix(".text") for name in self.values)
                ids[text] = free_id(wanted, [*taken, *gone]) if clash else wanted
                taken.add(ids[text])
            self.values[f"{ids[text]}.text"] = text
            self.values |= {f"{field}:{row.id}": ids[text] for row in group}
        return {ids[text]: group for text, group in by_text.items()}

    def joined(self, existing: Sequence[Item], drafts: Sequence[Item]) -> tuple[Item, ...]:
        items = {item.id: item for item in existing}
        for draft in drafts:
            if draft.id in items:
                items[draft.id] = self._refreshed(items[draft.id], draft)
            elif f"{draft.id}.name" not in self.values:
                items[draft.id] = self._refreshed(draft, draft)
        return tuple(items.values())

    def _refreshed(self, item: Item, draft: Item) -> Item:
        changes: dict[str, object] = {}
        for name in (*_TEXTS, *_FIGURES):
            if name in draft.__dict__:
                key, new = f"{item.id}.{name}", getattr(draft, name)
                confirmed = name in _FIGURES and not item.drafted
                if self.values.get(key) == str(getattr(item, name)) and not confirmed:
                    changes[name] = new
                self.values[key] = str(new)
        if isinstance(item, Diagnosis):
            changes["causes"] = draft.causes
        else:
            changes |= {"sources": draft.sources, **self._cells(item, draft)}
        return item.edited(**changes)

    def _cells(self, sign: Sign, draft: Sign) -> dict[str, object]:
        if not sign.yes_no:
            return {}
        cells, added = dict(sign.cells), False
        for fault in sign.cells | draft.cells:
            key = f"{sign.id}.cell.{fault}"
            last, new = self.values.get(key), draft.cells.get(fault)
            fresh = last is None and fault not in cells
            if fresh or (sign.drafted and last == str(cells.get(fault))):
                added |= fresh
                if new is None:
                    del cells[fault], self.values[key]
                else:
                    cells[fault] = new
            if new is not None and last != _CONFIRMED:
                self.values[key] = str(new)
        # A confirmed sign is marked again by a new cell, and then its old ones count as edits.
        if added and not sign.drafted:
            self.values |= {f"{sign.id}.cell.{fault}": _CONFIRMED for fault in sign.cells}
        return {"cells": cells, "drafted": sign.drafted or added}
