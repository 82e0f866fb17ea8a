"""What a grid shows and edits."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from rich.text import Text

from diagnost.methods.editor import GridColumn


class GridSource(Protocol):
    """Asked for the visible cells only. `edit` and `paste` refuse with an InputError."""

    @property
    def columns(self) -> Sequence[GridColumn]: ...

    @property
    def row_count(self) -> int: ...

    @property
    def frozen(self) -> int: ...

    def text(self, row: int, column: int) -> str:
        """The cell as it is edited."""

    def display(self, row: int, column: int) -> Text:
        """The cell as it is shown, on one line."""

    def editable(self, row: int, column: int) -> bool: ...

    def completions(self, row: int, column: int) -> Iterable[str]:
        """What the cell might be meant to say, likeliest first."""

    def edit(self, row: int, column: int, text: str) -> None: ...

    def paste(self, row: int, column: int, block: Sequence[Sequence[str]]) -> None: ...
