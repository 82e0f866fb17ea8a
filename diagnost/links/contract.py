"""What a link between kinds of study gives the rest of the program."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from diagnost.document.blocks import Block
from diagnost.methods.editor import Command
from diagnost.methods.findings import Finding
from diagnost.methods.stored import Study
from diagnost.store.model import KnowledgeBase


@dataclass(frozen=True)
class Link:
    """Each part is called with the whole knowledge base, and a study of a kind it is listed for."""

    follow: Callable[[KnowledgeBase, Study], Study] | None = None
    """The study with linked figures filled in: for computing with, never for storing."""
    review: Callable[[KnowledgeBase, Study, date], Sequence[Finding]] | None = None
    describe: Callable[[KnowledgeBase, Study], Sequence[Block]] | None = None
    """Blocks that follow the study's own."""
    caveat: Callable[[KnowledgeBase, Study], str] | None = None
    """What other studies say against the study's verdict, which it joins; '' if nothing."""
    offers: Callable[[KnowledgeBase, Study], Sequence[Command[KnowledgeBase]]] | None = None
    """What the link key can do from this study. It must be quick to list them."""
