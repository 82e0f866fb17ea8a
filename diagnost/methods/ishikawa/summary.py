"""An Ishikawa diagram in plain words."""

from collections.abc import Sequence
from datetime import date

from diagnost.document.blocks import Block, Details, Formula, Span, Table, Text, Verdict, anchor_of
from diagnost.document.charts import Tone
from diagnost.document.diagrams import Node, Tree
from diagnost.document.phrases import counted, listed
from diagnost.methods.ishikawa.analysis import Standing, analyse, full_name, is_ruled_out
from diagnost.methods.ishikawa.model import Ishikawa, Path

_METHOD = Formula(
    "Cause-and-effect diagram",
    (
        "Each cause could lead to the one that it hangs from, and each branch to the effect.",
        "Dominant is the team's opinion. Confirmed and ruled out rest on the evidence given.",
        "Ruling a cause out rules out all that hangs from it.",
    ),
    "Davchev 1992",
)


def summarize(study: Ishikawa, today: date) -> list[Block]:
    result = analyse(study)
    fish = Node(study.effect or "The effect", [_node((branch,)) for branch in study.branches])
    blocks: list[Block] = [_verdict(result), Tree("Causes and effect", "fishbone", fish)]
    marked = [
        p for p in result.causes if p[-1].dominant or p[-1].status != "open" or p[-1].evidence
    ]
    return [*blocks, *([_table(study, marked)] if marked else []), Details([_METHOD])]


def _names(paths: Sequence[Path]) -> str:
    return listed((f"“{path[-1].name}”" for path in paths), most=3)


def _verdict(result: Standing) -> Verdict:
    count, out = len(result.causes), len(result.ruled_out)
    if out == count:
        return Verdict("Every cause so far is ruled out. Look for others.", "warn")
    parts = [f"{counted(count, 'possible cause')}{f', {out:,} ruled out' if out else ''}."]
    if result.confirmed:
        parts.append(f"Confirmed: {_names(result.confirmed)}.")
    if result.to_check:
        parts.append(f"Check next: {_names(result.to_check)}.")
    elif not result.confirmed:
        parts.append("Mark the dominant ones, and check those first.")
    return Verdict(" ".join(parts))


def _mark(path: Path) -> tuple[str, Tone]:
    cause = path[-1]
    if is_ruled_out(path):
        return "ruled out" * (cause.status == "ruled out"), "muted"
    if cause.status == "confirmed":
        return "confirmed", "bad"
    return ("dominant", "warn") if cause.dominant else ("", "plain")


def _node(path: Path) -> Node:
    cause, (detail, tone) = path[-1], _mark(path)
    below = [_node((*path, each)) for each in cause.causes if each.name or each.causes]
    return Node(cause.name or "…", below, detail, tone=tone)


def _table(study: Ishikawa, paths: Sequence[Path]) -> Table:
    order = ("bad", "warn", "plain", "muted")
    rows: list[Sequence[Text]] = [
        (
            Span(full_name(path), anchor=anchor_of(study.id, path[-1].id)),
            path[0].name,
            "yes" if path[-1].dominant else "",
            Span("ruled out" if is_ruled_out(path) else path[-1].status, _mark(path)[1]),
            path[-1].evidence,
        )
        for path in sorted(paths, key=lambda path: order.index(_mark(path)[1]))
    ]
    return Table("Marked causes", ("Cause", "Branch", "Dominant", "Status", "Evidence"), rows)
