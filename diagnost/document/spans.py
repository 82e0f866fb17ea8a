"""Text of any of its three forms, as those who draw it need it."""

from diagnost.document.blocks import Span, Text
from diagnost.document.charts import Tone

MARKS: dict[Tone, str] = {"plain": "", "muted": "", "good": "✓", "warn": "!", "bad": "▲"}
"""What stands for each tone where there is no colour."""

_OWN_MARKS = tuple("▲△▼▽●○◆◇■□✓✔✗✖!")


def spans_of(text: Text) -> list[Span]:
    parts = text if isinstance(text, tuple) else (text,)
    return [part if isinstance(part, Span) else Span(part) for part in parts]


def words_of(text: Text) -> str:
    return text if isinstance(text, str) else "".join(span.text for span in spans_of(text))


def mark_for(words: str, tone: Tone) -> str:
    """The tone's mark, unless there are no words to mark, or they bring a mark of their own."""
    words = words.strip()
    own = words.startswith(_OWN_MARKS) or words.endswith((" !", *_OWN_MARKS[:-1]))
    return MARKS[tone] if words and not own else ""


def marked(words: str, tone: Tone) -> str:
    mark = mark_for(words, tone)
    return f"{mark} {words}" if mark else words
