"""Many operations on large diagrams at once, a whole level at a time (Ochi et al. 1993).

A step costs a fraction of what a call in Python does, in time and in memory. But each level that
is visited has a fixed cost, so this pays only where the diagrams are wide.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from diagnost.stats.boolean.diagram import Diagram
from diagnost.stats.boolean.limits import TooLarge

Nodes = NDArray[np.int32]
Keys = NDArray[np.int64]
AND, OR, XOR = range(3)
_NODE_BITS = 30
_NODE_MASK = (1 << _NODE_BITS) - 1
_BATCH = 65_536
"""Requests split at a time, so that the working arrays stay small."""
_NO_KEY = np.iinfo(np.int64).max


class Layers:
    """The nodes of diagrams over the same variables.

    If they are zero-suppressed, the only operation is the difference of two families of sets.
    """

    def __init__(self, levels: int, node_limit: int, *, zero_suppressed: bool = False) -> None:
        self.steps = 0
        self._levels, self._node_limit = levels, min(node_limit, _NODE_MASK)
        self._zero_suppressed = zero_suppressed
        self.load([levels] * 2, [0, 1], [0, 1])

    @property
    def full(self) -> bool:
        return self.size > self._node_limit

    def load(
        self, level: Sequence[int] | Nodes, low: Sequence[int] | Nodes, high: Sequence[int] | Nodes
    ) -> None:
        self._level, self._low, self._high = (np.array(a, np.int32) for a in (level, low, high))
        self.size = len(level)
        # For each level, its nodes' keys in order, and the nodes. A last key ends every search.
        self._unique = [(np.array([_NO_KEY]), np.zeros(1, np.int32))] * self._levels
        for top, nodes in by_level(self._level[2:], first=2):
            keys = _keys(self._low[nodes], self._high[nodes])
            order = keys.argsort()
            self._unique[top] = np.append(keys[order], _NO_KEY), np.append(nodes[order], nodes[0])

    def keep(self, roots: Nodes) -> Nodes:
        """Drop all that the roots do not lead to, and give the roots' new numbers."""
        used = np.zeros(self.size, bool)
        used[:2] = used[roots] = True
        for _, nodes in self._unique:
            reached = nodes[used[nodes]]
            used[self._low[reached]] = used[self._high[reached]] = True
        place, kept = used.cumsum(dtype=np.int32) - 1, np.flatnonzero(used)
        self.load(self._level[kept], place[self._low[kept]], place[self._high[kept]])
        moved: Nodes = place[roots]
        return moved

    def diagram(self, variables: Sequence[int], root: int) -> Diagram:
        root = int(self.keep(np.array([root], np.int32))[0])
        return Diagram(
            variables, self._level.tolist(), self._low.tolist(), self._high.tolist(), root
        )

    def nodes(self, level: int, low: Nodes, high: Nodes) -> Nodes:
        """The node for each pair of branches: one that exists, or a new one."""
        result, needed = low.copy(), high != (0 if self._zero_suppressed else low)
        keys, which = np.unique(_keys(low[needed], high[needed]), return_inverse=True)
        known_keys, known = self._unique[level]
        at = known_keys.searchsorted(keys)
        found, new = known[at], np.flatnonzero(known_keys[at] != keys)
        if len(new):
            keys, at = keys[new], at[new]
            found[new] = fresh = self._appended(level, keys)
            self._unique[level] = np.insert(known_keys, at, keys), np.insert(known, at, fresh)
        result[needed] = found[which]
        return result

    def apply(self, operator: Nodes, f: Nodes, g: Nodes, step_limit: int) -> Nodes:
        """Down the levels, each request is split in two. Back up, their answers are joined.

        An answer is a node, or else ~n for "that of request n". The first answers are those that
        were asked for, and two for each request follow.
        """
        waiting: dict[int, list[tuple[Keys, Nodes]]] = defaultdict(list)
        answers = self._ask(operator, f, g, 0, waiting)
        visited, requests = [], 0
        while waiting:
            level = min(waiting)
            asked, askers = map(np.concatenate, zip(*waiting.pop(level), strict=True))
            keys, which = np.unique(asked, return_inverse=True)
            answers[askers] = ~(requests + which)
            if requests + len(keys) > min(step_limit - self.steps, _NODE_MASK // 2):
                raise TooLarge
            answers = _with_room(answers, len(f) + 2 * (requests + len(keys)))
            for offset in range(0, len(keys), _BATCH):
                batch = keys[offset : offset + _BATCH]
                start, count = len(f) + 2 * requests, len(batch)
                halves = self._split(batch, level)
                answers[start : start + 2 * count] = self._ask(*halves, start, waiting)
                visited.append((level, requests, start, count))
                requests += count
        self.steps += requests
        results = np.empty(requests, np.int32)
        for level, first, start, count in reversed(visited):
            branches = _resolved(answers[start : start + 2 * count], results)
            results[first : first + count] = self.nodes(level, branches[:count], branches[count:])
        return _resolved(answers[: len(f)].copy(), results)

    def _ask(
        self,
        operator: Nodes,
        f: Nodes,
        g: Nodes,
        start: int,
        waiting: dict[int, list[tuple[Keys, Nodes]]],
    ) -> Nodes:
        """The answers that are plain. The other requests wait at their level."""
        answers: Nodes
        same: NDArray[np.bool_] = f == g
        if self._zero_suppressed:
            plain, answers = same | (f == 0) | (g == 0), f * ~same
        else:
            f, g, xor = np.minimum(f, g), np.maximum(f, g), operator == XOR
            plain = same | (f + xor < 2)
            answers = np.where(f == operator, f, g) * ~(same & xor)
        askers = np.flatnonzero(~plain)
        f, g = f[askers], g[askers]
        keys = _keys(f, g) << 2 | operator[askers]
        slots = (askers + start).astype(np.int32)
        for level, places in by_level(np.minimum(self._level[f], self._level[g])):
            waiting[level].append((keys[places], slots[places]))
        return answers

    def _split(self, keys: Keys, level: int) -> tuple[Nodes, Nodes, Nodes]:
        """The requests for all the low branches, and then for all the high ones."""
        operator = (keys & 3).astype(np.int32)
        f, g = keys >> _NODE_BITS + 2, keys >> 2 & _NODE_MASK
        return (
            np.concatenate((operator, operator)),
            self._branches(f, level),
            self._branches(g, level),
        )

    def _branches(self, nodes: Keys, level: int) -> Nodes:
        here = self._level[nodes] == level
        low = np.where(here, self._low[nodes], nodes)
        high = np.where(here, self._high[nodes], 0 if self._zero_suppressed else nodes)
        return np.concatenate((low, high), dtype=np.int32)

    def _appended(self, level: int, keys: Keys) -> Nodes:
        start, self.size = self.size, self.size + len(keys)
        if self.full:
            raise TooLarge
        columns = self._level, self._low, self._high
        self._level, self._low, self._high = (_with_room(each, self.size) for each in columns)
        new = slice(start, self.size)
        self._level[new], self._low[new], self._high[new] = (
            level,
            keys >> _NODE_BITS,
            keys & _NODE_MASK,
        )
        return np.arange(start, self.size, dtype=np.int32)


def by_level(levels: Nodes, first: int = 0) -> Iterator[tuple[int, Nodes]]:
    """Each level that occurs, from the top, with the places where it does, counted from `first`."""
    counts = np.bincount(levels)
    # Small integers are sorted in linear time.
    order = levels.astype(np.min_scalar_type(len(counts))).argsort(kind="stable")
    places, start = (order + first).astype(np.int32), 0
    present = counts.nonzero()[0]
    for level, count in zip(present.tolist(), counts[present].tolist(), strict=True):
        yield level, places[start : start + count]
        start += count


def _keys(first: Nodes, second: Nodes) -> Keys:
    return first.astype(np.int64) << _NODE_BITS | second


def _resolved(answers: Nodes, results: Nodes) -> Nodes:
    open_ = answers < 0
    answers[open_] = results[~answers[open_]]
    return answers


def _with_room(array: Nodes, size: int) -> Nodes:
    if size <= len(array):
        return array
    larger = np.empty(2 * size, np.int32)
    larger[: len(array)] = array
    return larger
