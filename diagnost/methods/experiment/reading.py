"""A run sheet → experiments: one for each response."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from diagnost.document.phrases import counted, listed
from diagnost.errors import InputError
from diagnost.methods.contract import Hints, Imported
from diagnost.methods.experiment import levels
from diagnost.methods.experiment.factor_sheet import bare_factors, lists_factors, read_factors
from diagnost.methods.experiment.levels import Levelled
from diagnost.methods.experiment.model import Experiment, Factor, Run, level_text
from diagnost.methods.experiment.responses import Response, blank_replicates, trials
from diagnost.methods.experiment.roles import Roles, find_roles, named_columns
from diagnost.methods.experiment.run_sheet import SEED
from diagnost.methods.experiment.words import split_label
from diagnost.methods.forms.settings import with_settings
from diagnost.methods.sheets.recognition import tables_in
from diagnost.methods.sheets.roles import told_roles
from diagnost.methods.sheets.settings import split_settings
from diagnost.tables.cells import Sheet, Workbook
from diagnost.tables.table import Table, find_table, first_table
from diagnost.text import choose, folded

E = TypeVar("E", bound=Experiment)

SETTINGS = {
    "response": "The column of results; or several, which are replicates: y1,y2.",
    "ignore": "Columns that are neither factors nor results, by header or letter: B,C.",
    "reverse": "Factors whose + level is the smaller number, or the other word.",
    "missing": "A run without a result: wait (for it), lost (leave it out) or refuse.",
}
_MISSING = ("wait", "lost", "refuse")
_LAYOUT = "Give a row for each run, a column for each factor (two levels), and a column of results."
MOST_RUNS = 5000
_CODED = {(-1.0, 1.0), ("-", "+"), ("−", "+"), ("–", "+")}


@dataclass(frozen=True)
class _Turned(Sheet):
    """A sheet with its runs in columns, turned; its places are still those of the file."""

    def place(self, row: int | None = None, column: int | None = None) -> str:
        return super().place(column, row)


def read_experiments(workbook: Workbook, hints: Hints, model: type[E]) -> Imported[E]:
    workbook, saved = split_settings(workbook)
    hints = replace(hints, columns=told_roles(hints.columns, ["response"]))
    found = _experiments(workbook, hints, model)
    studies = [
        with_settings(s, [SEED], saved.texts, saved.places.__getitem__) for s in found.studies
    ]
    return Imported(studies, [*found.notices, *saved.notices])


def _experiments(workbook: Workbook, hints: Hints, model: type[E]) -> Imported[E]:
    kind = model.model_fields["kind"].default
    table = first_table(workbook)
    if len(workbook.sheets) == 1 and not lists_factors(table) and (bare := bare_factors(table))[1:]:
        return Imported([model.checked(id=kind, factors=bare)], [*table.notices, _no_runs(bare)])
    table, roles, listing = find_layout(workbook, hints)
    known = read_factors(listing) if listing else []
    if roles is None:
        study = model.checked(id=kind, factors=known)
        return Imported([study], [*table.notices, _no_runs(known)])
    columns = coded_columns(table, roles, hints, known)
    factors = [_factor(number, each, known) for number, each in enumerate(columns, 1)]
    notices = [*table.notices, *_how_read(table, roles, columns)]
    studies: list[E] = []
    missing = _missing(hints)
    for response in roles.responses:
        try:
            runs, remarks = _runs(response, columns, "wait" if studies else missing)
        except InputError:
            if not studies:
                raise
            continue
        notices += [] if studies else remarks
        title = response.name if len(roles.responses) > 1 else ""
        studies.append(
            model.checked(id=kind, title=title, response=response.name, factors=factors, runs=runs)
        )
    return Imported(studies, notices)


def _no_runs(factors: Sequence[Factor]) -> str:
    named = (
        f.name if f.minus is None else f"{f.name} ({level_text(f.minus)} / {level_text(f.plus)})"
        for f in factors
    )
    return f"Read {counted(len(factors), 'factor')}, no runs: {listed(named, most=12) or 'none'}."


def find_layout(workbook: Workbook, hints: Hints) -> tuple[Table, Roles | None, Table | None]:
    """The table of runs with its columns' roles, and the list of factors: one or both."""
    first = first_table(workbook)
    others = [sheet for sheet in workbook.sheets if sheet.name != first.sheet.name]
    tables = [first, *tables_in(others)]
    listing = next(filter(lists_factors, tables), None)
    faults = []
    for table in tables:
        if not lists_factors(table):
            try:
                return (*_with_roles(table, hints), listing)
            except InputError as fault:
                faults.append(fault)
    if listing and (listing is first or not faults):
        return listing, None, listing
    raise faults[0]


def _with_roles(table: Table, hints: Hints) -> tuple[Table, Roles]:
    where = table.sheet.place()
    if table.row_count > MOST_RUNS:
        raise InputError(f"there are over {MOST_RUNS:,} runs.", where=where, advice=_LAYOUT)
    if _has_runs_in_columns(table):
        table = _turned(table)
    roles = find_roles(table, hints)
    if len(roles.factors) < 2:
        found = f'only one factor, "{roles.factors[0].header}"' if roles.factors else "no factor"
        raise InputError(
            f"there is {found}, and an experiment takes at least two.",
            where=roles.factors[0].place() if roles.factors else where,
            advice=_LAYOUT,
        )
    if not roles.responses:
        advice = "Add one after the factors, or name it with --response."
        raise InputError("there is no column of results.", where=where, advice=advice)
    return table, roles


def _has_runs_in_columns(table: Table) -> bool:
    """Names down the first column, beside rows of levels and a row of many different figures."""
    first, *rest = table.columns
    if first.numeric_share or len(rest) < 4 or len(set(first.texts())) < table.row_count:
        return False
    columns = [column.texts() for column in rest]
    sizes = [len(set(row)) for row in zip(*columns, strict=True)]
    two_level_columns = sum(len(set(column)) == 2 for column in columns)
    return sum(size in (2, 3) for size in sizes) > 1 and sizes[-1] > 3 and two_level_columns < 2


def _turned(table: Table) -> Table:
    sheet = table.sheet
    rows = {*table.rows, *([table.rows[0] - 1] if table.has_header else [])}
    cells = [
        [sheet.cell(row, column) if row in rows else None for row in range(max(rows) + 1)]
        for column in range(table.columns[-1].index + 1)
    ]
    turned = find_table(_Turned(sheet.file, sheet.name, cells, spelling=sheet.spelling))
    return replace(turned, notices=[*table.notices, "The runs are in columns."])


def coded_columns(
    table: Table, roles: Roles, hints: Hints, known: Sequence[Factor] = ()
) -> list[Levelled]:
    columns = levels.code_all(roles.factors)
    if roles.pattern:
        columns = levels.signed_by_pattern(columns, roles.pattern)
    turned = named_columns(table, hints.settings.get("reverse", ""))
    signed = []
    for each in columns:
        listed_as = _listed_as(each, known)
        if listed_as and (listed_as.minus, listed_as.plus) == (each.plus, each.minus):
            each = each.reversed()
        signed.append(each.reversed() if each.column in turned else each)
    levels.check_distinct(signed)
    return signed


def _listed_as(column: Levelled, known: Sequence[Factor]) -> Factor | None:
    names = {folded(column.name), folded(column.column.name)}
    return next((f for f in known if names & {folded(f.label), folded(f.name)}), None)


def _factor(number: int, column: Levelled, known: Sequence[Factor]) -> Factor:
    name, unit = split_label(column.name)
    factor = Factor(id=f"x{number}", name=name, unit=unit, minus=column.minus, plus=column.plus)
    if (column.minus, column.plus) not in _CODED:
        return factor
    real = _listed_as(column, known)
    return factor.edited(minus=real and real.minus, plus=real and real.plus)


def _missing(hints: Hints) -> str:
    told = hints.settings.get("missing", "wait")
    return _MISSING[choose(told, _MISSING, "way with a missing result", where="--set missing")]


def _runs(
    response: Response, columns: Sequence[Levelled], missing: str
) -> tuple[list[Run], list[str]]:
    settings = list(zip(*(column.signs for column in columns), strict=True))
    made = trials(response)
    blank = [trial for trial in made if trial.result is None and not trial.lost]
    done = {settings[trial.row] for trial in made if trial.result is not None}
    # A few blanks whose replicates have results are lost runs; more are a half-finished sheet.
    spared = 4 * len(blank) <= len(made) and all(settings[trial.row] in done for trial in blank)
    if blank and missing == "refuse" and not spared:
        more = len({trial.row for trial in blank}) - 1
        others = f", nor {'has' if more == 1 else 'have'} {more} more" if more else ""
        raise InputError(
            f"this run has no result{others}.",
            where=blank[0].place,
            advice='Fill it in. To leave it out, write "lost" there or add --set missing=lost.',
        )
    given_up = missing == "lost" or (missing == "refuse" and spared)
    runs = [
        Run.checked(
            id=f"r{number}",
            levels={f"x{j}": sign for j, sign in enumerate(settings[trial.row], 1)},
            result=trial.result,
            lost=trial.lost or (given_up and trial.result is None),
        )
        for number, trial in enumerate(made, 1)
    ]
    remarks = []
    if cells := blank_replicates(response):
        remarks.append(f"Blank replicates are left out: {listed(cells, most=8)}.")
    if blank and len(blank) < len(made):
        cells = [trial.place.rpartition(" ")[2] for trial in blank]
        fate = "left out as lost" if given_up else "still to be filled in"
        remarks.append(f"No result in {listed(cells, most=8)}: {fate}.")
    return runs, remarks


def _how_read(table: Table, roles: Roles, columns: Sequence[Levelled]) -> Iterator[str]:
    centres = sum(0 in row for row in zip(*(column.signs for column in columns), strict=True))
    first, *others = roles.responses
    headers = listed(f'"{column.header or column.letter}"' for column in first.columns)
    yield (
        f"Read {counted(len(columns), 'factor')}"
        + (f" and {counted(centres, 'centre run')}" if centres else "")
        + f". The results are in {headers}"
        + (", as replicates." if len(first.columns) > 1 else ".")
    )
    real = [
        f"{each.name}: {level_text(each.minus)} / {level_text(each.plus)}"
        for each in columns
        if (each.minus, each.plus) not in _CODED
    ]
    if real:
        more = f"; and {len(real) - 12} more" if len(real) > 12 else ""
        yield f"Levels, − / +: {'; '.join(real[:12])}{more}."
    if others:
        names = listed(f'"{each.name or each.columns[0].letter}"' for each in others)
        yield f"Other responses: {names}. Choose one with --response."
    if roles.unused:
        yield f"Not used: {listed((c.header or c.letter for c in roles.unused), most=12)}."
