"""A sheet of labelled readings ⇄ a threshold study."""

from collections.abc import Sequence

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.roles import told_columns
from diagnost.methods.sheets.settings import settings_sheet, split_settings
from diagnost.methods.threshold import labels
from diagnost.methods.threshold.model import STATES, Reading, State, Threshold
from diagnost.methods.threshold.settings import SETTINGS
from diagnost.tables.cells import OutSheet, Workbook
from diagnost.tables.table import Column, Table, first_table, row_ranges

ROLES = ("reading", "label", "machine", *STATES)
_MAP_ADVICE = "Name the columns with --map reading=B,label=C, or --map sound=A,faulty=B."
_MOSTLY = 0.5


@recognizer("threshold")
def recognizes(workbook: Workbook) -> bool:
    table = first_table(workbook)
    measures = _measures(table.columns, table)
    if len(measures) == len(_state_columns(measures, strict=True)) == 2:
        return True
    if len(measures) != 1 or table.find(labels.words("duration")) or len(table.columns) > 5:
        return False
    return any(
        {labels.state_named(text, strict=True) for text in set(column.texts()) if text}
        == set(STATES)
        for column in table.columns
    )


def read(workbook: Workbook, hints: Hints) -> Imported[Threshold]:
    workbook, saved = split_settings(workbook)
    table = first_table(workbook)
    if not table.row_count and not saved.texts:
        raise InputError("there is a header, but no reading under it.", where=table.sheet.place())
    told = told_columns(table, hints.columns, ROLES)
    study, notices = Threshold(id="threshold"), list(table.notices)
    by_state = {state: told[state] for state in STATES if state in told}
    if not told:
        by_state = _state_columns(_measures(table.columns, table))
    if len(by_state) == 2:
        study = _side_by_side(by_state, notices)
    elif table.row_count:
        study = _one_under_another(table, told, hints, notices)
    return Imported([saved.applied(study, SETTINGS)], [*filter(None, notices), *saved.notices])


def write(study: Threshold) -> list[OutSheet]:
    rows = [(each.value, each.state, each.machine) for each in study.readings]
    head = ("Reading", "State", "Machine")
    return [OutSheet("Readings", head, rows), settings_sheet(study, SETTINGS)]


def _measures(columns: Sequence[Column], table: Table) -> list[Column]:
    """Columns of numbers, but for ids, dates and 0/1 labels."""
    others = [table.find([word]) for name in ("machine", "date") for word in labels.words(name)]
    return [
        column
        for column in columns
        if column not in others and column.numeric_share > _MOSTLY and _label_share(column) < 1
    ]


def _label_share(column: Column) -> float:
    texts = [text for text in column.texts()[:2000] if text]
    known = {text: labels.is_label(text) for text in set(texts)}
    return sum(known[text] for text in texts) / len(texts) if texts else 0.0


def _state_columns(measures: Sequence[Column], *, strict: bool = False) -> dict[State, Column]:
    named = [
        (labels.state_in_header(c.name, strict=strict) or labels.state_named(c.unit), c)
        for c in measures
    ]
    found = [(state, column) for state, column in named if state]
    return dict(found) if len(found) == 2 else {}


def _side_by_side(columns: dict[State, Column], notices: list[str]) -> Threshold:
    units = {c.unit for c in columns.values() if c.unit and not labels.state_named(c.unit)}
    if len(units) > 1:
        raise InputError(
            f"the two columns are in different units, {listed(sorted(units))}.",
            where=columns["faulty"].place(),
            advice="Give both in the same unit.",
        )
    pairs = [(v, state) for state in STATES for v in columns[state].numbers() if v is not None]
    notices.append(
        f"Took column {columns['sound'].letter} as sound readings and "
        f"column {columns['faulty'].letter} as faulty ones."
    )
    readings = (Reading(id=f"r{n}", value=v, state=s) for n, (v, s) in enumerate(pairs, 1))
    return Threshold(id="threshold", unit="".join(units), readings=tuple(readings))


def _one_under_another(
    table: Table, told: dict[str, Column], hints: Hints, notices: list[str]
) -> Threshold:
    columns = table.columns
    label = told.get("label") or _label_column(
        table, [c for c in columns if c not in told.values()]
    )
    reading = told.get("reading") or _reading_column(table, [c for c in columns if c is not label])
    machine = told.get("machine") or table.find(labels.words("machine"))
    machines = machine.texts() if machine and machine not in (label, reading) else []
    states, understood = labels.states_of(label, hints.settings)
    cells = list(zip(reading.numbers(), states, strict=True))
    readings = tuple(
        Reading(id=f"r{i + 1}", value=value, state=state, machine=machines[i] if machines else "")
        for i, (value, state) in enumerate(cells)
        if value is not None or state
    )
    notices += [f"Took column {reading.letter} as the readings.", understood]
    if halves := [table.rows[i] for i, cell in enumerate(cells) if cell.count(None) == 1]:
        many = counted(len(halves), "reading")
        notices.append(f"Left out {many} with no value or no label: {row_ranges(halves)}.")
    named = "" if reading is table.find(labels.words("reading")) else reading.name
    return Threshold(id="threshold", quantity=named, unit=reading.unit, readings=readings)


def _label_column(table: Table, columns: Sequence[Column]) -> Column:
    known = [column for column in columns if _label_share(column) > _MOSTLY]
    headed = table.find(labels.words("label"))
    if headed and headed in (known if known and headed.numeric_share > _MOSTLY else columns):
        return headed
    texts = [column for column in columns if column.numeric_share <= _MOSTLY]
    candidates = (
        known or [c for c in texts if any(map(labels.state_named, set(c.texts())))] or texts
    )
    if len(candidates) == 1:
        return candidates[0]
    raise InputError(
        f"{_named(known)} could each say which machines are faulty."
        if known
        else "no column says which machines are sound and which faulty.",
        where=table.sheet.place(),
        advice=_MAP_ADVICE,
    )


def _reading_column(table: Table, columns: Sequence[Column]) -> Column:
    headed = table.find(labels.words("reading"))
    if headed and headed in columns:
        return headed
    measures = _measures(columns, table)
    if len(measures) == 1:
        return measures[0]
    if len(columns) == 1:
        return columns[0]
    raise InputError(
        f"{_named(measures)} could each be the reading."
        if measures
        else "no column holds numbers.",
        where=table.sheet.place(),
        advice=f"Choose with --map reading={measures[0].letter}." if measures else _MAP_ADVICE,
    )


def _named(columns: Sequence[Column]) -> str:
    return "columns " + listed(
        (f"{c.letter} ({c.name})" if c.name else c.letter for c in columns), most=8
    )
