"""The review of a whole worksheet. It follows an edit at the cost of the rows that changed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from itertools import compress, count
from operator import is_not

from diagnost.document.phrases import quoted
from diagnost.methods.findings import LEVELS, Finding
from diagnost.methods.fmea.analysis import revised_risk_of, risk_of
from diagnost.methods.fmea.checks import Remark, check_row, real_actions
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.fmea.wording import row_name
from diagnost.text import folded

_key = lru_cache(maxsize=1 << 16)(folded)
_RANK = {level: place for place, level in enumerate(LEVELS)}

# A column that is empty throughout is one finding, and not one for each row.
_FEWEST_ROWS_FOR_A_COLUMN = 5
_COLUMNS = {
    "mode": ("cause-without-mode", "No row has a failure mode."),
    "effect": ("mode-without-effect", "No row has an effect."),
    "cause": ("mode-without-cause", "No row has a cause."),
    "control": ("detection-without-control", "Detection is rated, but no row names a control."),
    "severity": ("unrated", "No row has a severity rating, so none has an RPN."),
    "occurrence": ("unrated", "No row has an occurrence rating, so none has an RPN."),
    "detection": ("unrated", "No row has a detection rating, so none has an RPN."),
}
_ACTION_COLUMNS = {
    "action-without-owner": "No action has an owner.",
    "action-without-date": "No action has a date.",
}


def changed_span(old: Sequence[Row], new: Sequence[Row]) -> tuple[int, int, int]:
    """(start, old end, new end): outside these places both hold the very same rows."""
    shorter = min(len(old), len(new))
    start = next(compress(count(), map(is_not, old, new)), shorter)
    tail = next(compress(count(), map(is_not, reversed(old), reversed(new))), shorter)
    tail = min(tail, shorter - start)
    return start, len(old) - tail, len(new) - tail


def _chain(row: Row) -> tuple[str, ...]:
    return tuple(map(_key, (row.item, row.function, row.mode, row.effect, row.cause)))


class Review:
    """Keeps count of what rows have in common, so that any one of them is checked at once."""

    def __init__(self, study: Fmea, today: date) -> None:
        self.today = today
        self._start(study)

    def _start(self, study: Fmea) -> None:
        self.study = study
        self.high = 0
        self.open_actions = 0
        self.revised = 0
        self._severities: defaultdict[str, Counter[int]] = defaultdict(Counter)
        self._chains: Counter[tuple[str, ...]] = Counter()
        self._filled = dict.fromkeys([*_COLUMNS, *_ACTION_COLUMNS], 0)
        self._actions = 0
        self._tally(study.rows, 1)

    def follow(self, study: Fmea) -> None:
        old = self.study
        if (study.limits, study.scales.top) != (old.limits, old.scales.top):
            self._start(study)
            return
        start, old_end, new_end = changed_span(old.rows, study.rows)
        self.study = study
        self._tally(old.rows[start:old_end], -1)
        self._tally(study.rows[start:new_end], 1)

    def _tally(self, rows: Sequence[Row], sign: int) -> None:
        for row in rows:
            chain = _chain(row)
            self._chains[chain] += sign
            if row.effect and row.severity:
                self._severities[_key(row.effect)][row.severity] += sign
            self.high += sign * risk_of(row, self.study).high
            if row.actions:
                self._tally_actions(row, sign)
        for field in _COLUMNS:
            self._filled[field] += sign * sum(1 for row in rows if getattr(row, field))

    def _tally_actions(self, row: Row, sign: int) -> None:
        self.revised += sign * (revised_risk_of(row, self.study) is not None)
        for action in real_actions(row):
            self._actions += sign
            self.open_actions += sign * (action.status != "done")
            self._filled["action-without-owner"] += sign * bool(action.owner)
            self._filled["action-without-date"] += sign * bool(action.due or action.closed)

    def usual_severity(self, effect: str) -> int | None:
        """The severity that most rows with this effect have; the higher one in a tie."""
        counts: Mapping[int, int] = self._severities.get(_key(effect), {})
        return max(((n, rating) for rating, n in counts.items() if n), default=(0, None))[1]

    def remarks(self, row: Row) -> list[Remark]:
        """Worst first."""
        remarks = [r for r in self._all_remarks(row) if not self._about_its_column(r)]
        return sorted(remarks, key=lambda remark: _RANK[remark.level])

    def _all_remarks(self, row: Row) -> Iterator[Remark]:
        yield from check_row(row, self.study, self.today)
        usual = self.usual_severity(row.effect)
        if row.severity and usual and row.severity != usual:
            message = (
                f"The effect {quoted(row.effect)} has severity {row.severity} here, "
                f"but {usual} elsewhere."
            )
            yield Remark("warning", "severity-differs", message, "severity")
        if (row.cause or row.mode) and (copies := self._chains[_chain(row)]) > 1:
            message = f"{copies:,} rows have this same item, function, mode, effect and cause."
            yield Remark("warning", "duplicate-row", message, "cause")

    def _about_its_column(self, remark: Remark) -> str:
        """What to say in its place, if the remark only tells that a whole column is empty."""
        if remark.rule in _ACTION_COLUMNS:
            key, text, cells = remark.rule, _ACTION_COLUMNS[remark.rule], self._actions
        else:
            rule, text = _COLUMNS.get(remark.field, ("", ""))
            if remark.rule != rule:
                return ""
            key, cells = remark.field, len(self.study.rows)
        return text if cells >= _FEWEST_ROWS_FOR_A_COLUMN and not self._filled[key] else ""

    def findings(self) -> list[Finding]:
        return [finding for findings in self.findings_in_steps() for finding in findings]

    def findings_in_steps(self) -> Iterator[list[Finding]]:
        """Those of each row in turn; an empty column's comes with the first row that shows it."""
        told = set()
        for row in self.study.rows:
            findings = []
            for remark in self._all_remarks(row):
                if not (text := self._about_its_column(remark)):
                    findings.append(_finding(row, remark))
                elif text not in told:
                    told.add(text)
                    findings.append(Finding("warning", remark.rule, self.study.caption(), text))
            yield findings


def _finding(row: Row, remark: Remark) -> Finding:
    place = remark.cell or row.origin
    if place[:1].isupper() and place.isalnum():
        place = f"cell {place}"
    where = f"{row_name(row)} ({place})" if place else row_name(row)
    return Finding(remark.level, remark.rule, where, remark.message, row.id)


def review(study: Fmea, today: date) -> list[Finding]:
    if not study.rows:
        return [Finding("warning", "incomplete", study.caption(), "The worksheet has no rows yet.")]
    return Review(study, today).findings()
