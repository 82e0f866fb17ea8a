"""A network in layers, with few crossings (after Sugiyama, Tagawa and Toda 1981)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

Arrow = tuple[int, int]


@dataclass(frozen=True)
class Route:
    """Top to bottom. Places past the last node are bends, one in each layer that it crosses."""

    places: Sequence[int]
    backwards: bool


def layered(count: int, arrows: Sequence[Arrow], most: int) -> tuple[list[list[int]], list[Route]]:
    """Layers of at most `most` nodes each, and the route of every arrow between two nodes."""
    between = [arrow for arrow in dict.fromkeys(arrows) if arrow[0] != arrow[1]]
    rank = {node: n for n, node in enumerate(_flow_order(count, between))}
    down = [(a, b) if rank[a] < rank[b] else (b, a) for a, b in between]
    level = _levels(list(rank), down, most)
    layers: list[list[int]] = [[] for _ in range(max(level.values(), default=0) + 1)]
    for node in range(count):
        layers[level[node]].append(node)
    routes = []
    for arrow, (top, bottom) in zip(between, down, strict=True):
        crossed = layers[level[top] + 1 : level[bottom]]
        for bend, layer in enumerate(crossed, count):
            layer.append(bend)
        routes.append(Route([top, *range(count, count + len(crossed)), bottom], arrow[0] != top))
        count += len(crossed)
    _untangle(layers, [step for route in routes for step in pairwise(route.places)])
    return layers, routes


def _flow_order(count: int, arrows: Sequence[Arrow]) -> list[int]:
    """Reverse postorder, in which only the arrows that close a loop point backwards."""
    onward: list[list[int]] = [[] for _ in range(count)]
    for start, end in arrows:
        onward[start].append(end)
    fed = {end for _, end in arrows}
    seen: set[int] = set()
    finished = []
    for source in sorted(range(count), key=lambda node: (node in fed and node > 0, node)):
        trail = [] if source in seen else [source]
        while trail:
            seen.add(trail[-1])
            ahead = next((node for node in onward[trail[-1]] if node not in seen), None)
            if ahead is None:
                finished.append(trail.pop())
            else:
                trail.append(ahead)
    return finished[::-1]


def _levels(order: Sequence[int], down: Sequence[Arrow], most: int) -> dict[int, int]:
    level: dict[int, int] = {}
    for node in order:
        depth = max((level[top] + 1 for top, bottom in down if bottom == node), default=0)
        while list(level.values()).count(depth) >= most:
            depth += 1
        level[node] = depth
    for node in set(order) - {bottom for _, bottom in down}:
        # A supply stands just above what it feeds, not at the very top.
        depth = min((level[bottom] - 1 for top, bottom in down if top == node), default=level[node])
        if list(level.values()).count(depth) < most:
            level[node] = depth
    return level


def _untangle(layers: list[list[int]], steps: Sequence[Arrow]) -> None:
    above: dict[int, list[int]] = {}
    below: dict[int, list[int]] = {}
    for top, bottom in steps:
        above.setdefault(bottom, []).append(top)
        below.setdefault(top, []).append(bottom)
    at = {node: n - len(layer) / 2 for layer in layers for n, node in enumerate(layer)}
    for sweep in range(7):
        near = below if sweep % 2 else above
        for layer in reversed(layers) if sweep % 2 else layers:
            pull = {node: fmean(at[other] for other in near.get(node, [node])) for node in layer}
            layer.sort(key=pull.__getitem__)
            at |= {node: n - len(layer) / 2 for n, node in enumerate(layer)}
