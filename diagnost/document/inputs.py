"""A study's inputs, listed for an auditor."""

from collections.abc import Sequence

from diagnost.document.blocks import Table


def input_table(
    title: str, head: Sequence[str], rows: Sequence[Sequence[str]], most: int, total: int
) -> Table:
    """Without the columns that are empty. The rows hold the first `most` of `total` entries."""
    kept = [place for place in range(len(head)) if any(row[place] for row in rows)]
    note = f"The first {most:,} of {total:,}. Export the study for all." if total > most else ""
    return Table(title, [head[i] for i in kept], [[row[i] for i in kept] for row in rows], (), note)
