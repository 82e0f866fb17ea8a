"""A sheet of ages or an up/down log ⇄ a life study."""

from collections.abc import Mapping

from diagnost.document.phrases import with_unit
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.forms.settings import with_settings
from diagnost.methods.life import marks
from diagnost.methods.life.counts import is_cumulative
from diagnost.methods.life.log_columns import LogColumns
from diagnost.methods.life.log_sheet import read_log
from diagnost.methods.life.model import Life, Record
from diagnost.methods.life.record_sheet import RecordReader
from diagnost.methods.life.settings import SETTINGS
from diagnost.methods.life.written_ages import Notations
from diagnost.methods.sheets.ages import thousands_notices, unit_named, unit_of
from diagnost.methods.sheets.bad_cells import naming_bad_cells
from diagnost.methods.sheets.columns import numbers_rows, numeric
from diagnost.methods.sheets.group_rows import with_group_rows_as_titles
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.roles import Roles
from diagnost.methods.sheets.settings import Saved, settings_sheet, split_settings
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.tables.cells import OutSheet, Value, Workbook
from diagnost.tables.table import Column
from diagnost.tables.values import cell_text
from diagnost.text import choose

_UNIT_ROLES = ("count", "group", "mode", "name", "failures", "suspensions", "inspected", "at-risk")
_LOG_ROLES = ("up", "down", "stopped", "restored", "meter", "duration", "machine")
ROLES = ("time", "status", "from", "to", "installed", "removed", *_UNIT_ROLES, *_LOG_ROLES)
_LOG_TIMES = ("up", "time", "duration")
_LAYOUTS = ("units", "columns", "inspections", "log")
_MOST_COLUMNS = 9
_TELLING_PAIRS = (
    ("up", "down"),
    ("stopped", "restored"),
    ("installed", "removed"),
    ("status", "excluded"),
)


@naming_bad_cells
def read(workbook: Workbook, hints: Hints) -> Imported[Life]:
    workbook, saved = split_settings(workbook)
    settings = dict(hints.settings)
    if "layout" in settings:
        settings["layout"] = _LAYOUTS[choose(settings["layout"], _LAYOUTS, "layout", where="--set")]
    notations = Notations(with_group_rows_as_titles(workbook, "life"))
    if not notations.table.row_count:
        if not saved.texts:
            raise InputError(
                "there is no row of ages.",
                where=notations.table.sheet.place(),
                advice="Give a row for each unit, such as 1200 under a header Hours.",
            )
        unit = next(filter(None, map(unit_of, notations.table.columns)), "")
        empty = _configured(Life(id="life", unit=unit), saved, settings)
        return Imported([empty], [*saved.notices, *notations.table.notices])
    log = LogColumns(Roles(notations.table, "life", hints.columns, ROLES), settings)
    may_be_log = settings.get("layout", "log") == "log"
    runs = read_log(log) if may_be_log and (log.forced or "time" not in log.roles.told) else None
    if runs is None:
        roles = Roles(notations.table, "life", hints.columns, ROLES)
        study, notices = _read_units(roles, notations, settings)
        notices = [*log.notices, *notices]
    else:
        notations.refuse_running(
            column for role, column in log.roles.taken.items() if role in _LOG_TIMES
        )
        numbered = (run.model_copy(update={"id": f"r{n}"}) for n, run in enumerate(runs, 1))
        study = Life(id="life", unit=log.unit, repairable=True, log=tuple(numbered))
        failed = sum(run.failed for run in runs)
        count = f"Read an up/down log: {failed:,} failed, {len(runs) - failed:,} still running"
        roles, notices = log.roles, [*log.notices, f"{count} or stopped by plan."]
    study = _configured(study, saved, settings)
    thousands = thousands_notices(roles.taken.values())
    return Imported([study], [*saved.notices, *roles.notices(), *thousands, *notices])


def _configured(study: Life, saved: Saved, told: Mapping[str, str]) -> Life:
    """The user outweighs the table's header, and that the file's settings."""
    saved = saved.without(["unit"] if study.unit else [])
    return with_settings(saved.applied(study, SETTINGS), SETTINGS, told)


def _read_units(
    roles: Roles, notations: Notations, settings: Mapping[str, str]
) -> tuple[Life, list[str]]:
    _take_labels(roles)
    reader = RecordReader(roles, notations, settings)
    records = reader.read()
    failed = sum(record.count for record in records if record.failed)
    running = sum(record.count for record in records) - failed
    notices = [*reader.notices, f"Read {failed:,} as failed and {running:,} as still running."]
    return Life(id="life", unit=reader.unit, records=tuple(records)), notices


def _take_labels(roles: Roles) -> None:
    """The columns that name the rows, which must not be taken for ages or counts."""
    first = roles.left[:1]
    if not roles.take("row") and len(roles.left) > 1 and numbers_rows(first[0]):
        roles.give("row", [] if roles.headed("time") or roles.headed("name") else first)
    roles.take("unit", _holds_units)
    names = roles.headed("name")
    if len(names) < len(roles.left):
        roles.give("name", [column for column in names if not marks.looks_like_marks(column)])


def _holds_units(column: Column) -> bool:
    return all(unit_named(text) for text in set(column.texts()) if text)


@recognizer("life")
def recognizes(workbook: Workbook) -> bool:
    notations = Notations(with_group_rows_as_titles(workbook, "life"))
    roles = Roles(notations.table, "life", {}, ROLES)
    if len(roles.left) > _MOST_COLUMNS:
        return False
    _take_labels(roles)
    if any(roles.headed(first) and roles.headed(second) for first, second in _TELLING_PAIRS):
        return True
    if roles.headed("life", numeric):
        return not _beside_wear(roles)
    if _plain_without_time(roles, notations):
        return True
    timed = [c for words in ("time", "interval") for c in roles.headed(words, numeric)]
    for role in ("count", "group", "mode"):
        roles.take(role)
    if not timed or len(roles.left) > 4:
        return False
    marked = any(roles.headed(words) for words in ("failures", "suspensions", "censor"))
    marked |= len(roles.left) == 2 and any(
        roles.headed(words, numeric if words == "suspensions" else is_cumulative, loosely=True)
        or roles.headed(words, marks.is_two_valued, loosely=True)
        for words in ("failures", "suspensions")
    )
    status = any(
        marks.is_two_valued(c) or marks.looks_like_marks(c) for c in roles.headed("status")
    )
    alone = len(notations.table.columns) - len(roles.taken.keys() & {"row", "name"}) == 1
    groups = roles.texts("group")
    grouped = (
        len(roles.left) == 1 and "group" in roles.taken and 2 * len(set(groups)) <= len(groups)
    )
    return alone or grouped or marked or status or notations.marks(timed[0])


def _beside_wear(roles: Roles) -> bool:
    """In some languages, one word heads both a life and the age at a reading of wear."""
    wear = keys_of("wear", "headers", "wear")
    return any(numeric(column) and mentions(column.name, wear) for column in roles.left)


def _plain_without_time(roles: Roles, notations: Notations) -> bool:
    """Layouts in which no header says "time"."""
    left = roles.left
    if roles.headed("from", numeric) and roles.headed("to", numeric):
        counts = roles.headed("count", numeric) and len(left) == 3
        return bool(
            roles.headed("failures") or counts or (roles.headed("last_good") and len(left) == 2)
        )
    if (
        len(left) == 2
        and roles.headed("failures", numeric)
        and roles.headed("suspensions", numeric)
    ):
        return True
    if states := roles.headed("status"):
        return {"up", "down"} <= set(map(marks.mark_key, states[0].texts()))
    bare = not roles.table.has_header and 1 in (len(left), roles.table.row_count)
    return bare and all(map(numeric, left)) and any(any(notations.ages(c).running) for c in left)


def write(study: Life) -> list[OutSheet]:
    if study.repairable:
        columns: dict[str, list[Value]] = {
            "Machine": [run.machine or None for run in study.log],
            with_unit("Up time", study.unit): [run.up for run in study.log],
            "Status": ["failed" if run.failed else "running" for run in study.log],
            with_unit("Down time", study.unit): [run.down for run in study.log],
            "Note": [run.note or None for run in study.log],
        }
    else:
        records = study.records
        columns = {
            "Name": [record.name or None for record in records],
            with_unit("Time", study.unit): [_time_cell(record) for record in records],
            "Status": ["failed" if record.failed else "running" for record in records],
            "Count": [float(record.count) for record in records],
            "Group": [record.group or None for record in records],
            "Failure mode": [record.mode or None for record in records],
            "Left out": ["yes" if record.excluded else None for record in records],
        }
    rows = list(zip(*columns.values(), strict=True))
    return [OutSheet("Life data", list(columns), rows), settings_sheet(study, SETTINGS)]


def _time_cell(record: Record) -> Value:
    if record.after is None or record.time is None:
        return record.time
    return f"{cell_text(record.after)} to {cell_text(record.time)}"
