"""An outline → a sheet in which each row names its parent."""

from collections.abc import Callable, Mapping

from diagnost.document.phrases import with_unit
from diagnost.methods.system.definitions import distinct_names
from diagnost.methods.system.dialect import REPEAT, Dialect
from diagnost.methods.system.failures import Failure, Fixed, Rate, Repairable, Weibull, complement
from diagnost.methods.system.figures import failure_text
from diagnost.methods.system.model import Item, System
from diagnost.methods.system.outline import Outline
from diagnost.tables.cells import OutSheet, Value

Cells = Mapping[str, Value]


def outline_sheet(
    study: System, dialect: Dialect, title: str, more: Callable[[Item], Cells]
) -> OutSheet:
    """`more` gives the cells that only this kind has. Columns that would be empty are left out."""
    outline = Outline(study.items)
    lines = [item for item, _ in outline.rows if not outline.is_blank(item)]
    names = distinct_names(outline, {i.id: i.name or i.id for i in lines if not i.repeats})
    rows: list[dict[str, Value]] = []
    for item in lines:
        row: dict[str, Value] = {"Name": names[item.id], "Type": REPEAT}
        if not item.repeats:
            row["Type"] = dialect.type_text(item.type, item.k, len(outline.inputs(item.id)))
        row["Parent"] = names.get(item.parent or "")
        if item.can_fail and item.failure:
            row |= _figure_cells(item.failure, dialect, study.unit)
        rows.append(row | dict(more(item)))
    figure = "Reliability" if dialect.counts_success else "Probability"
    keys = (key for row in rows for key in row)
    head = list(dict.fromkeys(["Name", "Type", "Parent", figure, *keys]))
    head += [with_unit("Mission time", study.unit), "Note"]
    table = [
        [*(row.get(key) for key in head[:-2]), None if place else study.time, item.note or None]
        for place, (row, item) in enumerate(zip(rows, lines, strict=True))
    ]
    return OutSheet(title, head, table)


def _figure_cells(failure: Failure, dialect: Dialect, unit: str) -> Cells:
    match failure:
        case Fixed(probability=p) if dialect.counts_success and complement(complement(p)) == p:
            return {"Reliability": complement(p)}
        case Fixed():
            return {"Probability": failure.probability}
        case Rate():
            return {with_unit("Failure rate", unit and f"per {unit}"): failure.rate}
        case Repairable():
            return {with_unit("MTBF", unit): failure.mtbf, with_unit("MTTR", unit): failure.mttr}
        case Weibull(threshold=0):
            return {"Shape": failure.shape, with_unit("Scale", unit): failure.scale}
    return {"Failure model": failure_text(failure, works=dialect.counts_success)}
