"""The advice unrolled into a fault-finding tree, for a site with no computer."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from diagnost.document.charts import Tone
from diagnost.document.diagrams import Node, Tree
from diagnost.document.phrases import exact, listed, percent
from diagnost.methods.diagnosis.analysis import actions_for, verdict_of
from diagnost.methods.diagnosis.answers import UNCHECKED, question_of
from diagnost.methods.diagnosis.engine import LEAST_COST, Engine
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.model import Sign

PRINTED_ENDS = 48
PRINTED_DEPTH = 12


@dataclass
class Branch:
    """The state after some answers."""

    levels: Ints
    posterior: Floats
    reach: float
    """The share of all cases that come this way."""
    made: frozenset[int] = frozenset()
    """The checks that were made on the way."""
    depth: int = 0
    ask: int | None = None
    """The sign to ask next, if the advice is to go on."""
    answers: dict[int, "Branch"] = field(default_factory=dict)

    def ends(self) -> Iterator["Branch"]:
        waiting = [self]
        while waiting:
            branch = waiting.pop()
            waiting += branch.answers.values()
            if not branch.answers:
                yield branch


def unrolled(engine: Engine, most_ends: int, most_depth: int) -> Branch:
    """Where not all of it fits, the questions that tell most to the most cases are kept."""
    unchecked = np.full((1, len(engine.study.signs)), UNCHECKED, dtype=np.intp)
    root = Branch(unchecked, engine.posterior(unchecked), 1.0)
    order, ends = count(), 1
    waiting = [(-_advise(engine, root), next(order), root)]
    while waiting:
        branch = heapq.heappop(waiting)[2]
        if branch.ask is None or branch.depth >= most_depth:
            continue
        added = len(engine.study.signs[branch.ask].levels) - 1
        if ends + added <= most_ends or branch is root:
            branch.answers = _answered(engine, branch, branch.ask)
            ends += len(branch.answers) - 1
            for child in branch.answers.values():
                heapq.heappush(waiting, (-_advise(engine, child) * child.reach, next(order), child))
    return root


def _needs(engine: Engine, sign: int) -> set[int]:
    """On paper a ratio is one question, which takes two readings."""
    return next(({top, bottom} for ratio, top, bottom in engine.ratios if ratio == sign), {sign})


def _advise(engine: Engine, branch: Branch) -> float:
    """Choose the branch's question, and return what it tells."""
    limits = engine.study.limits
    if verdict_of(float(branch.posterior.max()), limits) in ("decided", "conflict"):
        return 0.0
    bits = engine.sign_bits(branch.levels, branch.posterior)[0]
    costs = engine.costs.copy()
    costs[list(branch.made)] = 0
    askable = engine.askable.copy()
    for ratio, top, bottom in engine.ratios:
        costs[ratio], askable[ratio] = costs[top] + costs[bottom], True
    merit = bits * (askable & (bits >= limits.worthwhile)) / np.maximum(costs, LEAST_COST)
    if not merit.any():
        return 0.0
    branch.ask = int(merit.argmax())
    return float(bits[branch.ask])


def _answered(engine: Engine, branch: Branch, sign: int) -> dict[int, Branch]:
    chances = engine.outlook(branch.levels, sign)[0] @ branch.posterior[0]
    made, children = branch.made | _needs(engine, sign), {}
    for level in np.flatnonzero(chances).tolist():
        levels = branch.levels.copy()
        levels[0, sign] = level
        reach = branch.reach * float(chances[level])
        children[level] = Branch(levels, engine.posterior(levels), reach, made, branch.depth + 1)
    return children


def drawn(engine: Engine, root: Branch) -> Tree:
    return Tree("Fault-finding tree", "questions", _node(engine, root, ""))


def _node(engine: Engine, branch: Branch, edge: str) -> Node:
    if branch.ask is None or not branch.answers:
        return _conclusion(engine, branch, edge)
    sign = engine.study.signs[branch.ask]
    answers = branch.answers.items()
    children = [_node(engine, child, sign.levels[level]) for level, child in answers]
    if sign.yes_no and sign.levels[0].casefold() == "no":
        children.reverse()
    return Node(question_of(sign), children, _instruction(sign), edge=edge)


def _instruction(sign: Sign) -> str:
    parts = []
    if sign.cuts and not any(exact(sign.cuts[0]) in text for text in (sign.question, *sign.levels)):
        cuts = listed(map(exact, sign.cuts))
        parts.append(f"Limit: {f'{cuts} {sign.unit}'.strip()}.")
    if sign.warning:
        parts.append(f"Warning: {sign.warning}")
    return " ".join(parts)


def _conclusion(engine: Engine, branch: Branch, edge: str) -> Node:
    study, chances = engine.study, branch.posterior[0]
    order = np.argsort(-chances, kind="stable")[:3].tolist()
    named = [f"{study.diagnoses[at].caption()} ({percent(chances[at], 2)})" for at in order]
    verdict = verdict_of(float(chances.max()), study.limits)
    if verdict == "undecided":
        label, detail = "Undecided", f"Look at {listed(named, 'or')}."
    elif verdict == "likely":
        label, detail = f"Likely: {named[0]}", f"Else {named[1]}."
    else:
        label, detail = named[0], ""
    actions = actions_for(study.diagnoses, chances)
    if actions and (chosen := actions[0].diagnosis) is not study.diagnoses[order[0]]:
        detail += f" Least loss: treat it as {chosen.caption()}."
    tone: Tone = "good" if verdict == "decided" else "warn"
    return Node(label, detail=detail.strip(), edge=edge, tone=tone)
