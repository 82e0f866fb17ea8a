"""From a decision diagram to the zero-suppressed diagram of its minimal sets (Rauzy 1993).

In the result, node 0 is no set and node 1 is the empty set. Any other node holds the sets of its
low branch, and those of its high branch with its variable added.
"""

from diagnost.stats.boolean.diagram import Diagram
from diagnost.stats.boolean.limits import AUDIT_EVERY, KEY, STEPS_PER_NODE, TooLarge

_MOST_REMEMBERED = 2_000_000
_FEW_NODES = 20_000
# In bulk, each level visits all those below it, and a visit costs as much as a dozen nodes.
_BULK_PAYS = 6


def minimal_sets(diagram: Diagram, *, monotone: bool, dual: bool, node_limit: int) -> Diagram:
    """The least sets of true variables that make it true, while all the others are false.

    With `dual`, the least sets of false ones that make it false, while all the others are true.
    """
    if monotone and len(diagram.level) > max(_FEW_NODES, _BULK_PAYS * len(diagram.variables) ** 2):
        from diagnost.stats.boolean.bulk import monotone_sets  # Small trees are spared numpy.

        return monotone_sets(diagram, dual=dual, node_limit=node_limit)
    return _node_by_node(diagram, monotone, dual, node_limit)


def _node_by_node(diagram: Diagram, monotone: bool, dual: bool, node_limit: int) -> Diagram:
    level = [len(diagram.variables)] * 2
    low, high = [0, 1], [0, 1]
    unique: dict[int, int] = {}
    memo: dict[int, int] = {}
    steps, width = 0, len(diagram.variables)

    def audit() -> None:
        if len(level) > node_limit or steps > STEPS_PER_NODE * node_limit:
            raise TooLarge
        if len(memo) > _MOST_REMEMBERED:
            memo.clear()

    def node(top: int, no: int, yes: int) -> int:
        if not yes:
            return no
        fresh = len(level)
        found = unique.setdefault((no * KEY + yes) * width + top, fresh)
        if found == fresh:
            level.append(top)
            low.append(no)
            high.append(yes)
        return found

    def without(f: int, g: int) -> int:
        """The sets of f that contain no set of g."""
        nonlocal steps
        if not f:
            return 0
        top = level[f]
        while level[g] < top:
            g = low[g]
        if not g:
            return f
        if f == g or g == 1:
            return 0
        key = f * KEY + g
        found = memo.get(key)
        if found is None:
            steps += 1
            if not steps % AUDIT_EVERY:
                audit()
            if top < level[g]:
                # If the function is monotone, a set of f can only contain one of g by being it.
                no, yes = without(low[f], g), high[f] if monotone else without(high[f], g)
            else:
                no, yes = without(low[f], low[g]), without(high[f], high[g])
                if not monotone:
                    yes = without(yes, low[g])
            # Often nothing is taken out, and there is no node to look for.
            found = memo[key] = f if no == low[f] and yes == high[f] else node(top, no, yes)
        return found

    sets = [1, 0] if dual else [0, 1]
    absent, present = (diagram.high, diagram.low) if dual else (diagram.low, diagram.high)
    try:
        for top, no, yes in zip(diagram.level[2:], absent[2:], present[2:], strict=True):
            sets.append(node(top, sets[no], without(sets[yes], sets[no])))
        audit()
    finally:
        # `without` refers to itself, so these would wait for the collector.
        unique.clear()
        memo.clear()
    return Diagram(diagram.variables, level, low, high, sets[diagram.root]).pruned()
