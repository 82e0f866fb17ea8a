from importlib import import_module
from typing import TYPE_CHECKING, Annotated, cast

import typer

from diagnost.cli.app import Full, Json, file_command
from diagnost.cli.inputs import Input
from diagnost.cli.output import notice, print_blocks, print_json
from diagnost.errors import Incomplete, InputError

if TYPE_CHECKING:
    from diagnost.methods.system.analysis import Analysis, MinimalSets
    from diagnost.methods.system.model import System

_KINDS = ("block_diagram", "fault_tree")
_MOST_SETS_IN_JSON = 100

Time = Annotated[str | None, typer.Option(metavar="T", help="The mission time.")]
Top = Annotated[str | None, typer.Option(metavar="GATE", help="Fault tree: the gate to analyse.")]
Kind = Annotated[
    str | None, typer.Option(metavar="|".join(_KINDS), help="What the sheet holds, if in doubt.")
]
Sets = Annotated[
    int | None,
    typer.Option(min=0, max=1_000_000, metavar="N", help="List so many of the likeliest sets."),
]
SetsOnly = Annotated[bool, typer.Option("--sets-only", help="Do without failure figures.")]
NodeLimit = Annotated[
    int | None,
    typer.Option(min=1, max=500_000_000, metavar="N", help="Allow so many decision diagram nodes."),
]


@file_command("system")
def system(
    source: Input,
    time: Time = None,
    top: Top = None,
    kind: Kind = None,
    sets: Sets = None,
    sets_only: SetsOnly = False,
    node_limit: NodeLimit = None,
    as_json: Json = False,
    full: Full = False,
) -> None:
    """Solve a block diagram or a fault tree (also Open-PSA XML): probability and cut sets."""
    from diagnost.links.linked import followed
    from diagnost.links.systems import life_sources
    from diagnost.methods.system.results import MOST_SETS
    from diagnost.text import choose

    kinds = _KINDS if kind is None else [_KINDS[choose(kind.replace("-", "_"), _KINDS, "kind")]]
    base = source.load(*kinds).base
    stored = source.pick(base, *kinds)
    with source.blamed():
        study = _adjusted(cast("System", followed(base, stored)), time, top)
        analysis = _analysed(study, node_limit)
        if time is not None and not analysis.ages:
            notice("--time changes nothing here: no figure is a rate or a life.")
        if not as_json:
            summary = import_module(f"diagnost.methods.{study.kind}.summary")
            blocks = summary.blocks_of(study, analysis, MOST_SETS if sets is None else sets)
            print_blocks([*blocks, *life_sources(base, stored)], full=full)
        if analysis.lacking and not sets_only:
            advice = "Give it with --time. " if all(unit.law for unit in analysis.units) else ""
            advice += "For the minimal sets alone, give --sets-only."
            raise Incomplete(analysis.lacking.problem, advice=advice)
        if as_json:
            print_json(_as_json(study, analysis, _MOST_SETS_IN_JSON if sets is None else sets))


def _analysed(study: "System", node_limit: int | None) -> "Analysis":
    from diagnost.methods.system.analysis import PastNodeLimit
    from diagnost.stats.boolean.limits import NODE_LIMIT

    analyse = import_module(f"diagnost.methods.{study.kind}.analysis").analyse
    try:
        return cast("Analysis", analyse(study, node_limit or NODE_LIMIT))
    except PastNodeLimit as error:
        error.advice += " Or allow more with --node-limit (a million nodes take about 200 MB)."
        raise


def _adjusted(study: "System", time: str | None, top: str | None) -> "System":
    from diagnost.methods.fault_tree.analysis import with_top
    from diagnost.methods.fault_tree.model import FaultTree
    from diagnost.methods.system.grid import parse_time

    try:
        study = study if time is None else study.edited(time=parse_time(time, study.unit))
    except InputError as error:
        raise error.within("--time") from None
    if top is None:
        return study
    if not isinstance(study, FaultTree):
        raise InputError("a block diagram has no top event.", where="--top")
    return with_top(study, top)


def _as_json(study: "System", analysis: "Analysis", most: int) -> dict[str, object]:
    from diagnost.methods.system.results import lifetime_of

    known, life, singles = not analysis.lacking, lifetime_of(analysis), analysis.single_points
    curve = zip(life.times, life.failed, life.working, strict=True) if life else ()
    importance = [
        {
            "name": row.unit.name,
            "probability": row.probability,
            "birnbaum": row.birnbaum,
            "criticality": row.criticality,
            "risk_achievement_worth": row.achievement_worth,
        }
        for row in (analysis.importance if known else ())
    ]
    return {
        "kind": study.kind,
        "probability": analysis.probability if known else None,
        "reliability": analysis.reliability if known else None,
        "availability": analysis.reliability if known and analysis.repaired else None,
        "time": study.time,
        "unit": study.unit,
        "mttf": life.mttf if life else None,
        "outages": analysis.outages if known else None,
        "coherent": analysis.coherent,
        "single_points": None if singles is None else [unit.name for unit in singles],
        **_sets_as_json("cut", analysis.cut_sets(most)),
        **_sets_as_json("path", analysis.path_sets(most)),
        "importance": importance,
        "curve": [{"time": t, "probability": p, "reliability": r} for t, p, r in curve],
    }


def _sets_as_json(sort: str, sets: "MinimalSets | None") -> dict[str, object]:
    if sets is None:
        notice(f"The minimal {sort} sets are past the node limit. --node-limit allows more.")
    return {
        f"{sort}_set_count": _count(sets.count) if sets else None,
        f"{sort}_sets_by_order": {n: _count(c) for n, c in sets.by_order.items()} if sets else {},
        f"{sort}_sets": [
            {"events": [unit.name for unit in each.units], "probability": each.probability}
            for each in (sets.likeliest if sets else ())
        ],
    }


def _count(count: int) -> int | str:
    """Python neither writes nor reads a JSON number of more than 4,300 digits."""
    from diagnost.methods.system.results import big

    return count if count.bit_length() < 14_000 else big(count)
