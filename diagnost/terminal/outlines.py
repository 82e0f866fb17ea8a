"""Diagrams, as outlines."""

from collections.abc import Iterator

from rich.text import Text as Line

from diagnost.document.diagrams import Network, Node, Tree
from diagnost.document.spans import marked
from diagnost.terminal.lines import (
    ACCENT,
    MUTED,
    STYLES,
    line,
    more_lines,
    shown_count,
    title_lines,
    wrapped,
)

_MOST = 60
_SYMBOLS = {"event": "○", "transfer": "△", "atleast": "AT LEAST"}


def tree_lines(tree: Tree, width: int, full: bool) -> list[Line]:
    nodes = list(_walk(tree.root))
    count = shown_count(len(nodes), full, _MOST)
    lines = title_lines(tree.title, width)
    for node, first, rest in nodes[:count]:
        if len(first) > (most := width // 6 * 3):
            first, rest = ("…" + guide[1 - most :] for guide in (first, rest))
        lines += wrapped(_caption(node), width, Line(first, MUTED), Line(rest, MUTED))
        lines += _warning(node, width, rest)
    return lines + more_lines(len(nodes) - count, "entry", "entries")


def _warning(node: Node, width: int, guide: str) -> list[Line]:
    warning, lead = marked(node.detail_and_warning()[1], "bad"), Line(guide, MUTED)
    return wrapped(line(warning, "bold reverse"), width, lead, lead) if warning else []


def _walk(root: Node) -> Iterator[tuple[Node, str, str]]:
    """Each node, with the guide lines before its first line and before the others."""
    waiting = [(root, "", "")]
    while waiting:
        node, first, rest = waiting.pop()
        yield node, first, rest
        for n, child in enumerate(reversed(node.children)):
            waiting.append((child, rest + ("├─ " if n else "└─ "), rest + ("│  " if n else "   ")))


def _sort_of(node: Node) -> str:
    if node.symbol != "parallel" or not node.badge:
        return f"{_SYMBOLS.get(node.symbol or '', (node.symbol or '').upper())} {node.badge}"
    # Standby and k-of-n groups are drawn like parallel ones, but must not be called so.
    if node.badge[0].isdigit():
        return f"{_SYMBOLS['atleast']} {node.badge}"
    sort, _, remark = node.badge.partition(", ")
    return f"{sort.upper()} ({remark})" if remark else sort.upper()


def _caption(node: Node) -> Line:
    detail = node.detail_and_warning()[0]
    parts = [
        line(node.edge and f"{node.edge} →", ACCENT),
        line(_sort_of(node), f"bold {ACCENT}"),
        line(marked(node.label, node.tone), STYLES[node.tone]),
        line(detail and f"· {detail}", MUTED),
    ]
    return Line(" ").join(part for part in parts if part)


def network_lines(network: Network, width: int, full: bool) -> list[Line]:
    targets: dict[int, list[str]] = {}
    for start, end in network.arrows:
        targets.setdefault(start, []).append(network.nodes[end].label)
    count = shown_count(len(network.nodes), full, _MOST)
    lines = title_lines(network.title, width)
    for place, node in enumerate(network.nodes[:count]):
        caption = _caption(node)
        if place in targets:
            arrow = " → " if network.directed else " ─ "
            caption = Line.assemble(caption, (arrow, ACCENT), line(", ".join(targets[place])))
        lines += wrapped(caption, width, "• ") + _warning(node, width, "  ")
    return lines + more_lines(len(network.nodes) - count, "box", "boxes")
