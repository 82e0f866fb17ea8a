"""The advice unrolled into a fault-finding tree, for a site with no computer."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

import numpy as np

from diagnost.document.charts import Tone
from diagnost.document.diagrams import Node, Tree
from diagnost.document.phrases import exact, figure, listed, percent
from diagnost.methods.diagnosis.analysis import actions_for, verdict_of
from diagnost.methods.diagnosis.answers import UNCHECKED, level_text, question_of
from diagnost.methods.diagnosis.engine import LEAST_COST, Engine
from diagnost.methods.diagnosis.figures import Floats, Ints
from diagnost.methods.diagnosis.model import Sign

PRINTED_ENDS = 64
PRINTED_DEPTH = 12
_GROWN_ENDS = 400
_RARE = 0.003
_TELLING = 0.8
_PATIENCE = 6
"""In a short tree, each question costs as much again as so many average checks."""

Levels = tuple[int, ...]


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
    answers: dict[Levels, "Branch"] = field(default_factory=dict)

    @cached_property
    def right(self) -> float:
        """The share of all cases that come this way and have its leading diagnosis."""
        return self.reach * float(self.posterior.max())

    def ends(self) -> Iterator["Branch"]:
        waiting = [self]
        while waiting:
            branch = waiting.pop()
            waiting += branch.answers.values()
            if not branch.answers:
                yield branch


def printable_tree(engine: Engine) -> tuple[Branch, bool]:
    """The tree for paper, and whether it is the whole of the program's advice."""
    root = unrolled(engine, PRINTED_ENDS, PRINTED_DEPTH)
    if all(end.ask is None for end in root.ends()):
        return root, True
    root = unrolled(engine, _GROWN_ENDS, PRINTED_DEPTH, short=True)
    _prune(root, PRINTED_ENDS)
    return root, False


def _prune(root: Branch, most_ends: int) -> None:
    """Drop the questions that find fewest faults for their room (Breiman's weakest link)."""
    while True:
        links: list[tuple[float, Branch]] = []
        if _weighed(root, links)[1] <= most_ends or len(links) < 2:
            return
        min(links[:-1], key=lambda link: link[0])[1].answers = {}


def _weighed(branch: Branch, links: list[tuple[float, Branch]]) -> tuple[float, int]:
    """The share of all cases that end rightly below it, and its ends. Lists each link's gain."""
    if not branch.answers:
        return branch.right, 1
    below = [_weighed(child, links) for child in branch.answers.values()]
    right, ends = sum(share for share, _ in below), sum(number for _, number in below)
    links.append(((right - branch.right) / max(1, ends - 1), branch))
    return right, ends


def unrolled(engine: Engine, most_ends: int, most_depth: int, *, short: bool = False) -> Branch:
    """Where not all of it fits, the questions that tell most to the most cases are kept.

    A `short` tree counts the room that a question takes as well as its minutes, and puts rare
    answers together.
    """
    unchecked = np.full((1, len(engine.study.signs)), UNCHECKED, dtype=np.intp)
    root = Branch(unchecked, engine.posterior(unchecked), 1.0)
    order, ends = count(), 1
    waiting = [(-_advise(engine, root, short), next(order), root)]
    while waiting:
        branch = heapq.heappop(waiting)[2]
        if branch.ask is None or branch.depth >= most_depth or ends >= most_ends:
            continue
        answers = _answered(engine, branch, branch.ask)
        answers = _rare_together(answers) if short else answers
        if ends + len(answers) - 1 <= most_ends or branch is root:
            branch.answers, ends = answers, ends + len(answers) - 1
            for levels, child in answers.items():
                told = _advise(engine, child, short) if len(levels) == 1 else 0
                heapq.heappush(waiting, (-told * child.reach, next(order), child))
    return root


def _rare_together(answers: dict[Levels, Branch]) -> dict[Levels, Branch]:
    """They end at what they suggest together. One that decides the matter keeps its own end."""
    common = max(branch.reach for branch in answers.values())
    rare = {
        levels: branch
        for levels, branch in answers.items()
        if branch.reach < min(_RARE, common) and branch.posterior.max() < _TELLING
    }
    if len(rare) < 2:
        return answers
    reach = sum(branch.reach for branch in rare.values())
    posterior = np.sum([b.posterior * b.reach / reach for b in rare.values()], axis=0)
    together = replace(next(iter(rare.values())), posterior=posterior, reach=reach)
    kept = {levels: branch for levels, branch in answers.items() if levels not in rare}
    return kept | {tuple(level for (level,) in rare): together}


def _needs(engine: Engine, sign: int) -> set[int]:
    """On paper a ratio is one question, which takes two readings."""
    return next(({top, bottom} for ratio, top, bottom in engine.ratios if ratio == sign), {sign})


def _advise(engine: Engine, branch: Branch, short: bool) -> float:
    """Choose the branch's question, and return what it tells for the room that it takes."""
    limits = engine.study.limits
    if verdict_of(float(branch.posterior.max()), limits) in ("decided", "conflict"):
        return 0.0
    bits = engine.sign_bits(branch.levels, branch.posterior)[0]
    costs = engine.costs.copy()
    costs[list(branch.made)] = 0
    askable = engine.askable.copy()
    for ratio, top, bottom in engine.ratios:
        costs[ratio], askable[ratio] = costs[top] + costs[bottom], True
    room = np.sqrt([len(sign.levels) - 1 for sign in engine.study.signs])
    if short:
        costs = (costs + _PATIENCE * engine.costs.mean()) * room
    merit = bits * (askable & (bits >= limits.worthwhile)) / np.maximum(costs, LEAST_COST)
    if not merit.any():
        return 0.0
    branch.ask = int(merit.argmax())
    return float(bits[branch.ask] / room[branch.ask])


def _answered(engine: Engine, branch: Branch, sign: int) -> dict[Levels, Branch]:
    chances = engine.outlook(branch.levels, sign)[0] @ branch.posterior[0]
    made = branch.made | _needs(engine, sign)
    children: dict[Levels, Branch] = {}
    for level in np.flatnonzero(chances).tolist():
        levels = branch.levels.copy()
        levels[0, sign] = level
        reach = branch.reach * float(chances[level])
        children[(level,)] = Branch(levels, engine.posterior(levels), reach, made, branch.depth + 1)
    return children


def drawn(engine: Engine, root: Branch) -> Tree:
    return Tree("Fault-finding tree", "questions", _node(engine, root, ""))


def _node(engine: Engine, branch: Branch, edge: str) -> Node:
    if branch.ask is None or not branch.answers:
        return _conclusion(engine, branch, edge)
    sign = engine.study.signs[branch.ask]
    children = [
        _node(engine, child, level_text(sign, levels[0]) if len(levels) == 1 else "anything else")
        for levels, child in branch.answers.items()
    ]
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
        chance = percent(chances[study.diagnoses.index(chosen)], 2)
        likeliest = next(a for a in actions if a.diagnosis is study.diagnoses[order[0]])
        detail += (
            f" Least loss: treat it as {chosen.caption()} ({chance}); "
            f"{figure(actions[0].loss)} against {figure(likeliest.loss)} for the likeliest."
        )
    tone: Tone = "good" if verdict == "decided" else "warn"
    return Node(label, detail=detail.strip(), edge=edge, tone=tone)
