"""The actions of a row, from columns that often mix who, when and what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from diagnost.methods.fmea.model import Action, Status, Written
from diagnost.methods.fmea.sheet.lines import Line
from diagnost.methods.fmea.sheet.ratings import figure_in, rating_in
from diagnost.methods.fmea.sheet.roles import MOST_REPEATS, RATINGS, REVISED, ROLES
from diagnost.methods.fmea.sheet.vocabulary import phrases, status_in
from diagnost.tables.cells import Unsaved, Value
from diagnost.tables.values import date_readings, is_missing, settled_date
from diagnost.tables.words import unaccented

DATE_IN_TEXT = re.compile(
    r"\d{4}[-/.年]\d\d?[-/.月]\d\d?日?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?"
    r"|\d\d?\.?[ -][^\W\d]{3,9}\.?[ -]\d\d(?:\d\d)?|[^\W\d]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}"
)
_DETAILS = ("owner", "due", "status", "closed")
_TEXTS = ("action", *(f"action {n}" for n in range(2, MOST_REPEATS + 1)))
_TAKEN = ("taken", *(f"taken {n}" for n in range(2, MOST_REPEATS + 1)))
_ALL = frozenset({*_TEXTS, *_TAKEN, *_DETAILS, *REVISED, "revised_rpn"})
_BEFORE_A_REASON = re.compile(r" ?[:;,.(] ?| [-–—] ")
_AROUND_A_DATE = " \n\t,;:/-–—()"


@dataclass
class ActionReader:
    """Reads one row's actions, and gathers what it could not take as it stood."""

    top: int
    date_order: str
    written: dict[str, Written] = field(default_factory=dict)
    extra: dict[str, str] = field(default_factory=dict)
    reason: str = ""

    def actions(self, lines: Sequence[Line], row_id: str) -> tuple[Action, ...]:
        found: list[dict[str, object]] = []
        for line in lines:
            if _ALL.isdisjoint(line.cells) or (found and not any(map(line.owns, _ALL))):
                continue
            begun = self._begun(line, first=line is lines[0])
            details = self.details(line)
            revised = self.revised(line)
            if not begun and found:
                self._add_to(found[-1], line, details | revised)
            elif begun or _differs(revised, lines[0]):
                found += [details | each for each in begun or [{}]]
                found[-1] |= revised
            else:
                self.extra |= {ROLES[r]: line.text(r) for r in _DETAILS if r in line.cells}
        return tuple(
            Action.model_validate({"id": f"{row_id}-a{n}", "status": _implied(each)} | each)
            for n, each in enumerate(found, 1)
        )

    def details(self, line: Line) -> dict[str, object]:
        details: dict[str, object] = {}
        for role in ("due", "closed"):
            if not is_missing(value := line.cells.get(role)):
                self._take_date(details, role, value, line, role)
        if owner := line.text("owner"):
            dated = isinstance(line.cells["owner"], date) or DATE_IN_TEXT.search(owner)
            if dated and "due" not in line.columns:
                self._take_date(
                    details,
                    "due",
                    dated[0] if isinstance(dated, re.Match) else line.cells["owner"],
                    line,
                    "owner",
                )
                owner = _without_date(owner) if "due" in details else owner
            details["owner"] = owner
        if not is_missing(text := line.text("status")):
            if status := status_in(text):
                details["status"] = status
            else:
                self.keep("status", text, line.address("status"))
                details["status"] = "open"
        return details

    def revised(self, line: Line) -> dict[str, object]:
        ratings: dict[str, object] = {}
        if line.cells.keys().isdisjoint((*REVISED, "revised_rpn")):
            return ratings
        for aspect, role in zip(RATINGS, REVISED, strict=True):
            value = line.cells.get(role)
            if rating := rating_in(value, self.top):
                ratings[aspect] = rating
            elif not (is_missing(value) or isinstance(value, Unsaved) or figure_in(value) == 0):
                self.keep(role, line.text(role), line.address(role))
        written = figure_in(line.cells.get("revised_rpn"))
        figures = [figure_in(line.cells.get(role)) or 0 for role in REVISED]
        if written and all(figures) and written != figures[0] * figures[1] * figures[2]:
            self.keep("revised_rpn", line.text("revised_rpn"), line.address("revised_rpn"))
        elif written and not any(figures) and written != figure_in(line.cells.get("rpn")):
            self.extra[ROLES["revised_rpn"]] = line.text("revised_rpn")
        return ratings

    def keep(self, role: str, text: str, cell: str) -> None:
        if earlier := self.written.get(role):
            text, cell = f"{earlier.text}; {text}", f"{earlier.cell}, {cell}"
        self.written[role] = Written(text=text, cell=cell)

    def _begun(self, line: Line, first: bool) -> list[dict[str, object]]:
        """An action for each column that recommends one, with what was done about it."""
        texts = [self._wording(line, role, first) for role in _TEXTS if role in line.columns]
        taken = [self._wording(line, role, first) for role in _TAKEN if role in line.columns]
        if len(taken) != len(texts):
            taken = [""] * (max(len(texts), 1) - 1) + ["\n".join(filter(None, taken))]
            texts = sorted(texts, key=bool) or [""]
        if not first and not any(texts):
            return []
        return [
            self._with_taken(t, done) for t, done in zip(texts, taken, strict=True) if t or done
        ]

    def _wording(self, line: Line, role: str, first: bool) -> str:
        text = line.text(role) if first or line.owns(role) else ""
        if not text:
            return ""
        lead, *why = _BEFORE_A_REASON.split(text[:60], maxsplit=1)
        if is_missing(text) or unaccented(lead) in phrases("phrases", "no_action"):
            if any(why) and role == "action":
                self.reason = text
            return text if any(why) and role != "action" else ""
        return text

    def _with_taken(self, text: str, taken: str) -> dict[str, object]:
        action: dict[str, object] = {"text": text, "taken": taken}
        dated = DATE_IN_TEXT.search(taken)
        if dated and (day := settled_date(dated[0], self.date_order)):
            action["closed"] = day
        return action

    def _add_to(self, action: dict[str, object], line: Line, details: dict[str, object]) -> None:
        """A line with no action of its own goes on with the one above."""
        details["taken"] = "\n".join(line.text(r) for r in _TAKEN if line.owns(r))
        for name in ("owner", "taken"):
            parts = dict.fromkeys(filter(None, (action.get(name), details.get(name))))
            details[name] = "\n".join(map(str, parts))
        action |= details

    def _take_date(
        self, details: dict[str, object], name: str, value: Value, line: Line, role: str
    ) -> None:
        if day := settled_date(value, self.date_order):
            details[name] = day
        elif role == name or date_readings(value):
            self.keep(
                name, value if isinstance(value, str) else line.text(role), line.address(role)
            )


def _implied(action: dict[str, object]) -> Status:
    """Where there is no status, an action that was taken is done."""
    taken = str(action.get("taken", ""))
    said = status_in(taken) if len(taken.split()) <= 2 else None
    return said or ("done" if taken or action.get("closed") else "open")


def _differs(revised: dict[str, object], line: Line) -> bool:
    """Templates copy the first ratings into the second set; that alone is no action."""
    return any(rating != figure_in(line.cells.get(aspect)) for aspect, rating in revised.items())


def _without_date(text: str) -> str:
    return " ".join(DATE_IN_TEXT.sub("", text, 1).strip(_AROUND_A_DATE).split())
