"""A new name under "Fed by" adds a block, and so does a slip of the finger."""

import re

from diagnost.methods.logic.model import Block, LogicModel
from diagnost.text import folded


def likely_slips(study: LogicModel) -> list[tuple[Block, str]]:
    """Blocks that are nothing but a name, one letter off another's; each with what to ask."""
    from rapidfuzz.distance import OSA

    # Pump 1 and Pump 2, or Pump A and Pump B, are meant to be alike.
    stems = [(b, re.sub(r"\d|\b\w\b", "", folded(b.name)).strip()) for b in study.blocks]
    found = []
    for place, (block, stem) in enumerate(stems):
        if len(stem) < 3 or block != Block(id=block.id, name=block.name):
            continue
        for other, known in stems[:place]:
            if stem[:-1] != known[:-1] and OSA.distance(stem, known, score_cutoff=1) == 1:
                question = f'"{block.name}" is a block of its own. Did you mean "{other.name}"?'
                found.append((block, question))
                break
    return found
