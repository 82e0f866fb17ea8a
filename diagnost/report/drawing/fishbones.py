"""Fishbones. Each bone has a slanting slot and each cause a band in it, so no labels can meet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from diagnost.document.diagrams import Node
from diagnost.report.drawing import svg
from diagnost.report.drawing.parts import caption
from diagnost.report.drawing.svg import Figure, Label
from diagnost.report.paper import FIGURE

_SIZE = 10
_HEAD = 96
_STEEPEST = 0.35
_INDENT = 11
_LONGEST = 350
_MOST_BONES = 8


@dataclass(frozen=True)
class _Cause:
    words: Label
    depth: int

    @property
    def height(self) -> float:
        return max(self.words.height, 12) + (3 if self.depth else 10)


@dataclass(frozen=True)
class _Slot:
    width: float
    slant: float
    """How far the longest bone leans back."""


@dataclass(frozen=True)
class _Bone:
    name: Label
    tone: str
    causes: Sequence[_Cause]

    @property
    def length(self) -> float:
        return max(sum(cause.height for cause in self.causes) + 16, 44)


def fishbone_figures(root: Node) -> list[Figure]:
    count = len(root.children)
    pairs = max(-(-count // 2), 2) if count <= _MOST_BONES else 3
    slant = 46 if pairs < 4 else 24
    slot = _Slot((FIGURE.width - _HEAD - slant - 16) / pairs, slant)
    bones = [bone for branch in root.children for bone in _bones(branch, slot)]
    starts = range(0, max(len(bones), 1), 2 * pairs)
    return [_fish(root, bones[start : start + 2 * pairs], slot) for start in starts]


def _bones(branch: Node, slot: _Slot) -> Iterator[_Bone]:
    """One bone, or several for a branch with more causes than half a page holds."""
    room = min(slot.width - 24, 150)
    name = caption(branch, room, 10.5, "strong")
    causes: list[_Cause] = []
    for top in branch.children:
        for cause in _family(top, slot):
            if causes and sum(each.height for each in (*causes, cause)) + name.height > _LONGEST:
                last = max(n for n, each in enumerate(causes) if each.depth == 0)
                keep = last if cause.depth and last else len(causes)
                yield _Bone(name, branch.tone, causes[:keep])
                name = svg.label(f"{branch.label} (continued)", room, "strong", 10.5)
                causes = causes[keep:]
                if cause.depth and not causes:
                    width = slot.width - 11 - slot.slant
                    causes = list(_causes(Node(f"{top.label} (continued)"), min(width, 200)))
            causes.append(cause)
    yield _Bone(name, branch.tone, causes)


def _family(top: Node, slot: _Slot) -> list[_Cause]:
    """A family stands upright between leaning bones, so the taller it is, the less room it has."""
    for drift in (12, 24, slot.slant):
        causes = list(_causes(top, min(slot.width - 11 - drift, 200)))
        if sum(cause.height for cause in causes) * _STEEPEST <= drift:
            break
    return causes


def _causes(top: Node, width: float) -> Iterator[_Cause]:
    waiting = [(top, 0)]
    while waiting:
        node, depth = waiting.pop()
        kind = {"plain": "", "muted": "muted"}.get(node.tone, f"strong {node.tone}")
        yield _Cause(caption(node, width - depth * _INDENT, _SIZE, kind), depth)
        waiting += [(child, min(depth + 1, 4)) for child in reversed(node.children)]


def _fish(root: Node, bones: Sequence[_Bone], slot: _Slot) -> Figure:
    split = -(-len(bones) // 2)
    sides = (bones[:split], bones[split:])
    effect = caption(root, _HEAD - 12, svg.SIZE, "strong")
    head = max(effect.height + 18, 44)
    lengths = [max((bone.length for bone in side), default=0) for side in sides]
    names = [max((bone.name.height + 9 for bone in side), default=0) for side in sides]
    above, below = (max(a + b, head / 2) + 2 for a, b in zip(lengths, names, strict=True))
    lean = min(slot.slant / max(*lengths, 1), _STEEPEST)
    neck = FIGURE.width - _HEAD - 1
    tail = neck - 14 - max(split, 1) * slot.width - slot.slant
    body = svg.path("spine", "M", tail + slot.slant / 2, 0, "H", neck - 10)
    body += svg.path("arrow", "M", neck, 0, "l-13,-6 v12 z")
    body += svg.rect(neck, -head / 2, _HEAD, head, "box head", 3) + effect.around(
        neck + _HEAD / 2, 0
    )
    for side, length, direction in zip(sides, lengths, (-1, 1), strict=True):
        for n, bone in enumerate(side):
            foot = tail + slot.slant + (n + 1) * slot.width - 6
            body += svg.shifted(foot, 0, _bone(bone, direction * length, lean))
    return Figure(FIGURE.width - tail, above + below, svg.shifted(-tail, above, body))


def _bone(bone: _Bone, reach: float, lean: float) -> str:
    """From the spine at (0, 0) to the height `reach`."""
    tip = -abs(reach) * lean
    width, height = bone.name.width + 16, max(bone.name.height, 13) + 8
    # The box may reach only a little past its bone, where the next slot begins.
    left, top = tip + min(width / 2, 16) - width, reach - height if reach < 0 else reach
    body = svg.path("bone", "M0,0 L", tip, reach)
    body += svg.rect(left, top, width, height, f"box branch {bone.tone}", 3)
    body += bone.name.around(left + width / 2, top + height / 2)
    families = max(sum(cause.depth == 0 for cause in bone.causes), 1)
    spare = (abs(reach) - bone.length) / (families + 1)
    y = min(reach, 0) + 6
    hooks: dict[int, tuple[float, float]] = {}
    start = 0.0
    for n, cause in enumerate(bone.causes):
        if cause.depth == 0:
            y += spare
            start = _family_start(bone.causes[n:], y, lean)
        x = start + cause.depth * _INDENT
        body += _cause(cause, x, y, lean, hooks)
        y += cause.height
    return body


def _family_start(causes: Sequence[_Cause], top: float, lean: float) -> float:
    """Where a cause and those under it begin, so that all of them end short of the bone."""
    start, y = 0.0, top
    for n, cause in enumerate(causes):
        if n and cause.depth == 0:
            break
        bone = -max(abs(y), abs(y + cause.height)) * lean
        start = min(start, bone - 8 - cause.words.width - cause.depth * _INDENT)
        y += cause.height
    return start


def _cause(
    cause: _Cause, x: float, y: float, lean: float, hooks: dict[int, tuple[float, float]]
) -> str:
    """A first-level cause stands on its rib; a deeper one hangs from the cause above it."""
    if cause.depth == 0:
        rib = y + cause.height - 4
        hooks.clear()
        hooks[1] = (x + 3, rib)
        return cause.words.at(x, y + 4) + svg.path("wire", "M", x, rib, "H", -abs(rib) * lean)
    hook = hooks.get(cause.depth, (x - 8, y))
    hooks[cause.depth + 1] = (x + 3, y + cause.height - 2)
    return cause.words.at(x, y) + svg.path("twig", "M", *hook, "V", y + 6.5, "H", x - 2)
