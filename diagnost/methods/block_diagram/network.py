"""A network of links, such as a bridge, as a formula."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from diagnost.errors import Incomplete, InputError
from diagnost.methods.block_diagram.model import ENTRY, EXIT, Block, Link
from diagnost.resources import shipped_toml
from diagnost.stats.boolean.formula import TRUE, Formula
from diagnost.text import folded

_MOST_GATES = 300_000
_SPACED = re.compile(r"(.+?)\s+(->|→|>|[-–—])\s+(.+)")
_TIGHT = re.compile(r"(.+?)\s*(->|→|>|[-–—,])\s*(.+)")


def junction(name: str) -> str:
    """The one spelling of a junction: "Start" and "IN" are both "in"."""
    key = folded(name).rstrip(".")
    terminals = shipped_toml("vocabulary/systems")["terminals"]
    return next((end for end in (ENTRY, EXIT) if key in terminals[end]), key)


def parse_link(text: str) -> Link | None:
    if not text.strip():
        return None
    match = _SPACED.fullmatch(text.strip()) or _TIGHT.fullmatch(text.strip())
    if not match:
        raise InputError(
            f'"{text}" does not name two junctions.',
            advice='Write it like "in - a", or "a > out" if it leads one way only.',
        )
    return Link(start=match[1], end=match[3], one_way=match[2] in ("->", "→", ">"))


def links_of(network: Block, lines: Sequence[Block]) -> list[Link]:
    if loose := next((line for line in lines if line.link is None), None):
        raise Incomplete(
            f'"{loose.name or loose.repeats}" is in the network "{network.caption()}", '
            "but joins nothing yet.",
            advice='Name its two junctions, like "in - a". The network runs from "in" to "out".',
        )
    return [line.link for line in lines if line.link]


def cut_off(formula: Formula, network: Block, links: Iterable[tuple[Link, int]]) -> int:
    """True when no chain of working links leads from in to out. Each link comes with its failure.

    Junctions are taken out one by one, and each way through one becomes a link of its own. That
    stays small where listing the paths would not.
    """
    onward: dict[str, dict[str, int]] = defaultdict(dict)
    back: dict[str, dict[str, None]] = defaultdict(dict)

    def join(start: str, end: str, failed: int) -> None:
        if start not in (end, EXIT) and end != ENTRY:
            onward[start][end] = formula.all_of((onward[start].get(end, TRUE), failed))
            back[end][start] = None

    for link, failed in links:
        join(junction(link.start), junction(link.end), failed)
        if not link.one_way:
            join(junction(link.end), junction(link.start), failed)
    for middle in _from_the_entry(onward):
        for start in back.pop(middle, ()):
            before = onward[start].pop(middle)
            for end, after in onward[middle].items():
                join(start, end, formula.any_of((before, after)))
        for end in onward.pop(middle, ()):
            del back[end][middle]
        if len(formula.gates) > _MOST_GATES:
            raise InputError(f'the network "{network.caption()}" is too large to solve exactly.')
    if EXIT not in onward[ENTRY]:
        raise Incomplete(
            f'no chain of links leads from "in" to "out" in the network "{network.caption()}".',
            advice='Call the junction where it begins "in", and the one where it ends "out".',
        )
    return onward[ENTRY][EXIT]


def _from_the_entry(onward: dict[str, dict[str, int]]) -> list[str]:
    """The inner junctions, nearest first, so that the links in hand stay few."""
    found = [ENTRY]
    seen = {ENTRY, EXIT}
    for each in found:
        fresh = [end for end in onward.get(each, ()) if end not in seen]
        seen.update(fresh)
        found += fresh
    return found[1:]
