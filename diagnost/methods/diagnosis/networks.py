"""A matrix as a Bayesian network, for other programs: BIF, XMLBIF and Hugin's NET.

The diagnosis is the parent of every sign. The parts of a joined sign depend on those before them.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from xml.sax.saxutils import escape

import numpy as np

from diagnost.errors import InputError
from diagnost.methods.diagnosis.answers import UNCHECKED
from diagnost.methods.diagnosis.engine import Engine, Factor
from diagnost.methods.diagnosis.figures import Floats
from diagnost.methods.diagnosis.model import DiagnosisStudy
from diagnost.methods.diagnosis.naming import distinct
from diagnost.tables.words import unaccented
from diagnost.text import one_line

SPARE_STATE = "never_observed"
"""Takes up what a weighted sign's chances leave of 1, so that the posteriors stay the same."""
_KEYWORDS = {"network", "variable", "probability", "property", "type", "discrete", "default"}
_KEYWORDS |= {"table", "net", "node", "potential", "data", "states", "label", "class"}


@dataclass(frozen=True)
class _Node:
    name: str
    states: Sequence[str]
    parents: Sequence[int]
    table: Floats
    """A row for each combination of the parents' states, the last parent changing fastest."""


def _nodes(study: DiagnosisStudy) -> list[_Node]:
    engine = Engine(study)
    parts = [part for factor in engine.factors for part in factor.parts]
    if len(set(parts)) < len(parts):
        raise InputError(
            "a sign is part of two joined signs, which no network can express.",
            advice="Delete one of the joined signs: diagnost check names them.",
        )
    names = [diagnosis.caption() for diagnosis in study.diagnoses]
    nodes = [_Node("Diagnosis", names, (), engine.priors[None, :])]
    # A network has no place for the overlap, so it is taken as it is when every sign is checked.
    power = float(engine.power(np.zeros((1, len(study.signs)), dtype=np.intp))[0, 0])
    for factor in (replace(each, weight=each.weight * power) for each in engine.factors):
        first = len(nodes)
        for axis, part in enumerate(factor.parts):
            sign, table = study.signs[part], _conditional(factor, axis)
            states = [*sign.levels, SPARE_STATE][: table.shape[1]]
            nodes.append(_Node(sign.caption(), states, (0, *range(first, first + axis)), table))
    return nodes


def _conditional(factor: Factor, axis: int) -> Floats:
    """P(this part | the diagnosis and the parts before it), to the power of the weight."""
    later = (UNCHECKED,) * (len(factor.parts) - axis - 1)
    table: Floats = np.moveaxis(factor.table[(slice(-1),) * (axis + 1) + later], -1, 0)
    if factor.weight != 1:
        table = np.pad(table, [(0, 0), *[(0, 1)] * axis, (0, 0)])
    table = table.reshape(-1, table.shape[-1])
    table = np.where(table.any(axis=1, keepdims=True), table, 1.0)
    table = table / table.sum(axis=1, keepdims=True)
    if factor.weight == 1:
        return np.asarray(table)
    table = table**factor.weight
    table /= table.sum(axis=1).max()
    return np.column_stack([table, np.maximum(0, 1 - table.sum(axis=1))])


def _identifier(text: str, number: int = 1) -> str:
    plain = "".join(char if char.isascii() else unaccented(char) for char in text)
    name = re.sub("[^A-Za-z0-9]+", "_", plain).strip("_") or str(number)
    return name if name[0].isalpha() and name.lower() not in _KEYWORDS else f"x_{name}"


def _renamed(nodes: Sequence[_Node], identifiers: bool) -> list[_Node]:
    def spelt(names: Sequence[str]) -> list[str]:
        numbered = enumerate(names, 1)
        return distinct([_identifier(t, n) if identifiers else one_line(t) for n, t in numbered])

    names = spelt([node.name for node in nodes])
    return [replace(n, name=names[at], states=spelt(n.states)) for at, n in enumerate(nodes)]


def _figures(row: Floats, separator: str = " ") -> str:
    return separator.join(np.format_float_positional(p, 15, trim="0") for p in row.tolist())


def bif(study: DiagnosisStudy) -> bytes:
    nodes = _renamed(_nodes(study), identifiers=True)
    lines = [f"network {_identifier(study.caption())} {{", "}"]
    for node in nodes:
        states = f"  type discrete [ {len(node.states)} ] {{ {', '.join(node.states)} }};"
        lines += [f"variable {node.name} {{", states, "}"]
    for node in nodes:
        lines += _bif_table(node, [nodes[parent] for parent in node.parents])
    return "\n".join([*lines, ""]).encode()


def _bif_table(node: _Node, parents: Sequence[_Node]) -> Iterator[str]:
    given = f" | {', '.join(parent.name for parent in parents)}" if parents else ""
    yield f"probability ( {node.name}{given} ) {{"
    for states, row in zip(product(*(p.states for p in parents)), node.table, strict=True):
        start = f"({', '.join(states)})" if parents else "table"
        yield f"  {start} {_figures(row, ', ')};"
    yield "}"


def xmlbif(study: DiagnosisStudy) -> bytes:
    nodes = _renamed(_nodes(study), identifiers=False)

    def element(tag: str, text: str) -> str:
        return f"  <{tag}>{escape(one_line(text))}</{tag}>"

    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<BIF VERSION="0.3">', "<NETWORK>"]
    lines.append(element("NAME", study.caption()))
    for node in nodes:
        lines += ['<VARIABLE TYPE="nature">', element("NAME", node.name)]
        lines += [*(element("OUTCOME", state) for state in node.states), "</VARIABLE>"]
    for node in nodes:
        lines += ["<DEFINITION>", element("FOR", node.name)]
        lines += [element("GIVEN", nodes[parent].name) for parent in node.parents]
        lines += [element("TABLE", _figures(node.table.ravel())), "</DEFINITION>"]
    return "\n".join([*lines, "</NETWORK>", "</BIF>", ""]).encode()


def hugin(study: DiagnosisStudy) -> bytes:
    nodes = _renamed(_nodes(study), identifiers=True)
    lines = ["net", "{", "}"]
    for node in nodes:
        states = " ".join(f'"{state}"' for state in node.states)
        lines += [f"node {node.name}", "{", f"  states = ({states});", "}"]
    for node in nodes:
        parents = [nodes[parent] for parent in node.parents]
        given = f" | {' '.join(parent.name for parent in parents)}" if parents else ""
        table = node.table.reshape(*(len(parent.states) for parent in parents), -1)
        lines += [f"potential ({node.name}{given})", "{", f"  data = {_nested(table)};", "}"]
    return "\n".join([*lines, ""]).encode()


def _nested(table: Floats) -> str:
    return f"({_figures(table) if table.ndim == 1 else ' '.join(map(_nested, table))})"
