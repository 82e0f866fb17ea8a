"""A sheet of labelled readings ⇄ a threshold study."""

from collections.abc import Sequence

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.sheets.ages import unit_named, unit_of
from diagnost.methods.sheets.bad_cells import naming_bad_cells
from diagnost.methods.sheets.columns import label_of
from diagnost.methods.sheets.recognition import recognizer
from diagnost.methods.sheets.roles import told_columns
from diagnost.methods.sheets.settings import settings_sheet, split_settings
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.methods.threshold import labels, summed_up
from diagnost.methods.threshold.model import STATES, Reading, State, Threshold
from diagnost.methods.threshold.settings import SETTINGS
from diagnost.tables.cells import OutSheet, Workbook
from diagnost.tables.table import Column, Table, first_table, row_ranges
from diagnost.text import folded

ROLES = ("reading", "label", "machine", *STATES)
_MAP_ADVICE = "Name the columns with --map reading=B,label=C, or --map sound=A,faulty=B."
_MOSTLY = 0.5


@recognizer("threshold")
def recognizes(workbook: Workbook) -> bool:
    table = first_table(workbook)
    measures = _measures(table.columns, table)
    if by_state := _state_columns(measures, strict=True):
        return len(measures) == 2 or (
            len(table.columns) == 3 and bool(summed_up.counted_values(table, measures, by_state))
        )
    if len(measures) != 1 and not summed_up.moment_columns(table):
        return False
    if table.find(labels.words("duration")) or len(table.columns) > 5:
        return False
    aged = any(
        unit_named(unit_of(c))
        or mentions(c.name, keys_of("life", "headers", "life") + keys_of("life", "headers", "time"))
        for c in measures
    )
    return any(_plainly_labels(column, aged=aged) for column in table.columns)


def _plainly_labels(column: Column, *, aged: bool) -> bool:
    """Beside what may be an age, only words that life data do not use."""
    texts = set(filter(None, column.texts()))
    if {labels.state_named(text, strict=True) for text in texts} == set(STATES):
        return True
    if aged or len(texts) != 2 or not all(map(labels.is_label, texts)):
        return False
    asked = labels.state_in_header(column.name, strict=True) is not None
    return asked or {folded(text) for text in texts} == {"pass", "fail"}


@naming_bad_cells
def read(workbook: Workbook, hints: Hints) -> Imported[Threshold]:
    workbook, saved = split_settings(workbook)
    table = first_table(workbook)
    if not table.row_count and not saved.texts:
        raise InputError("there is a header, but no reading under it.", where=table.sheet.place())
    told = told_columns(table, hints.columns, ROLES)
    study, notices = Threshold(id="threshold"), list(table.notices)
    by_state = {state: told[state] for state in STATES if state in told}
    values = told.get("reading")
    if not told and (by_state := _state_columns(measures := _measures(table.columns, table))):
        values = summed_up.counted_values(table, measures, by_state)
    if len(by_state) == 2:
        study = _counted(values, by_state, notices) if values else _side_by_side(by_state, notices)
        if unused := [c for c in table.columns if c not in (values, *by_state.values())]:
            notices.append(f"Not used: {listed(map(label_of, unused), most=8)}.")
    elif not told and (moments := summed_up.moment_columns(table)):
        label = _label_column(table, [c for c in table.columns if c not in moments])
        states, understood = labels.states_of(label, hints.settings)
        study = summed_up.from_moments(*moments, states)
        notices += [understood, "Took each row's mean and deviation as a normal distribution."]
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


def _counted(values: Column, counts: dict[State, Column], notices: list[str]) -> Threshold:
    pairs = [(v, state) for state in STATES for v in summed_up.repeated(values, counts[state])]
    notices.append(
        f"Took column {values.letter} as the readings, and columns {counts['sound'].letter} and "
        f"{counts['faulty'].letter} as how many sound and faulty machines gave each."
    )
    readings = (Reading(id=f"r{n}", value=v, state=s) for n, (v, s) in enumerate(pairs, 1))
    return Threshold(
        id="threshold", quantity=values.name, unit=values.unit, readings=tuple(readings)
    )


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
