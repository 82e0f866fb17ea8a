"""An experiment → its run sheet: to fill in as a spreadsheet, or on paper."""

from collections.abc import Mapping, Sequence

from diagnost.document.blocks import Block, Paragraph, Table
from diagnost.document.phrases import MISSING, counted, exact
from diagnost.methods.experiment.factor_sheet import factor_sheet
from diagnost.methods.experiment.model import SIGNS, Experiment, Factor, Run, level_text, pattern
from diagnost.methods.forms.settings import Setting, Sort
from diagnost.methods.sheets.settings import KIND, settings_sheet
from diagnost.tables.cells import OutSheet, Value

SEED = Setting(
    "seed", "seed", "Seed", sort=Sort(str, lambda seed: "" if seed is None else str(seed))
)
_FACTORS_ACROSS = 8


def run_sheets(study: Experiment, settings: Mapping[str, str] | None = None) -> list[OutSheet]:
    """The pattern tells a reader which level is +, even in a csv file that has been sorted."""
    head = ["Run", "Pattern", *(factor.label for factor in study.factors), study.response_name]
    rows: list[list[Value]] = [
        [
            float(number),
            pattern([run.levels.get(factor.id, 0) for factor in study.factors]),
            *(f.real(run.levels[f.id]) if f.id in run.levels else None for f in study.factors),
            "lost" if run.lost else run.result,
        ]
        for number, run in enumerate(study.runs, 1)
    ]
    # The runs alone may pass for either kind of experiment.
    more = {KIND: study.kind, **(settings or {})}
    return [
        *([OutSheet("Runs", head, rows)] if rows else []),
        factor_sheet(study.factors),
        settings_sheet(study, [SEED], more),
    ]


def printable_sheet(study: Experiment) -> list[Block]:
    seed = "" if study.seed is None else f" The plan's seed is {study.seed}."
    return [
        Paragraph(
            f"Make these {counted(len(study.runs), 'run')} in the order given, and set every "
            f"factor afresh for each. Write down: {study.response_name}.{seed}"
        ),
        *run_tables(study, "Run sheet", study.runs),
        Paragraph("Made by: ______________________    Date: ______________"),
    ]


def run_tables(
    study: Experiment, title: str, runs: Sequence[Run], *, first: int = 1, coded: bool = False
) -> list[Table]:
    """In as many tables as it takes to fit a page. The last holds the results."""
    across = 3 * _FACTORS_ACROSS if coded else _FACTORS_ACROSS
    tables = []
    for start in range(0, len(study.factors), across):
        factors = study.factors[start : start + across]
        last = start + across >= len(study.factors)
        names = [str(n) if coded else f.label for n, f in enumerate(factors, start + 1)]
        head = ["Run", *names, *([study.response_name] if last else [])]
        rows = [
            [str(number), *(level_cell(factor, run, coded=coded) for factor in factors)]
            + ([result_cell(run)] if last else [])
            for number, run in enumerate(runs, first)
        ]
        named = f"{title}, continued" if start else title
        tables.append(Table(named, head, rows, range(len(head))))
    return tables


def level_cell(factor: Factor, run: Run, *, coded: bool = False) -> str:
    if factor.id not in run.levels:
        return ""
    sign = run.levels[factor.id]
    return SIGNS[sign] if coded or factor.minus is None else level_text(factor.real(sign))


def result_cell(run: Run) -> str:
    return "lost" if run.lost else exact(run.result)


def input_tables(study: Experiment) -> list[Table]:
    rows = [
        (str(number), f.label, level_text(f.minus) or MISSING, level_text(f.plus) or MISSING)
        for number, f in enumerate(study.factors, 1)
    ]
    drawn = "" if study.seed is None else f"The plan was drawn with seed {study.seed}."
    head = ("No.", "Factor", "− level", "+ level")
    width = 4 if any(f.minus is not None for f in study.factors) else 2
    note = drawn if width == 4 else f"The levels are known only as −1 and +1. {drawn}".strip()
    return [
        Table("Factors", head[:width], [row[:width] for row in rows], (0,), note),
        *run_tables(study, "Runs, with the factors by number", study.runs, coded=True),
    ]
