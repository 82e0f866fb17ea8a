"""Which column of a table holds what: as the user said, or else as its header suggests."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby

from diagnost.methods.sheets.columns import label_of
from diagnost.methods.sheets.words import keys_of, mentions
from diagnost.tables.table import Column, Table
from diagnost.tables.words import word_key
from diagnost.text import choose

Accept = Callable[[Column], object]


def told_roles(told: Mapping[str, str], roles: Sequence[str]) -> dict[str, str]:
    """What `--map` said. A role that the kind does not have is refused."""
    return {roles[choose(role, roles, "role", where="--map")]: told[role] for role in told}


def told_columns(table: Table, told: Mapping[str, str], roles: Sequence[str]) -> dict[str, Column]:
    return {role: table.column(name) for role, name in told_roles(told, roles).items()}


def headed_columns(
    table: Table, told: Mapping[str, str], headers: Mapping[str, Sequence[str]]
) -> dict[str, Column]:
    """By role, for a kind that goes by whole headers alone. Earlier roles and words win."""
    taken = told_columns(table, told, list(headers))
    for role, words in headers.items():
        found = (table.find([word]) for word in words)
        if free := next((c for c in found if c and c not in taken.values()), None):
            taken.setdefault(role, free)
    return taken


def role_notices(
    table: Table, taken: Mapping[str, Column], left: Sequence[Column] | None = None
) -> list[str]:
    """How the table was read. `left` is by default every column that has no role."""
    left = [c for c in table.columns if c not in taken.values()] if left is None else left
    order = sorted(taken.items(), key=lambda pair: pair[1].index)
    # Columns that share a role have their letters after it.
    shared = groupby(order, lambda pair: pair[0].removesuffix(f" {pair[1].letter}"))
    said = [
        f"{role} = {_some([label_of(column).removeprefix('column ') for _, column in pairs], 4)}"
        for role, pairs in shared
    ]
    unused = [label_of(column).removeprefix("column ") for column in left]
    lines = [f"Columns: {_some(said)}. Change them with --map ROLE=COLUMN."] if said else []
    return [*table.notices, *lines, *([f"Not used: {_some(unused)}."] if unused else [])]


class Roles:
    """Hands each column out once. Headers are looked up under [headers] in the vocabulary."""

    def __init__(
        self, table: Table, vocabulary: str, told: Mapping[str, str], roles: Sequence[str]
    ) -> None:
        self.table = table
        self._vocabulary = vocabulary
        self.told = told_columns(table, told, roles)
        self.taken = dict(self.told)
        self._filled = [c for c in table.columns if not table.rows or any(c.texts())]

    @property
    def left(self) -> list[Column]:
        used = {column.index for column in self.taken.values()}
        return [column for column in self._filled if column.index not in used]

    def headed(self, words: str, accept: Accept = bool, *, loosely: bool = False) -> list[Column]:
        """The free columns whose header is one of the words, or else `loosely` holds one."""
        keys = keys_of(self._vocabulary, "headers", words)
        ranks = {key.replace(" ", ""): rank for rank, key in reversed(list(enumerate(keys)))}
        found = sorted(
            (rank, column.index, column)
            for column in self.left
            if (rank := ranks.get(_key(column.name), ranks.get(_key(column.header)))) is not None
        )
        whole = [column for *_, column in found if accept(column)]
        if whole or not loosely:
            return whole
        return [column for column in self.left if mentions(column.header, keys) and accept(column)]

    def take(
        self, role: str, accept: Accept = bool, *, words: str = "", loosely: bool = False
    ) -> Column | None:
        return self.taken.get(role) or self.give(
            role, self.headed(words or role, accept, loosely=loosely)
        )

    def give(self, role: str, candidates: Sequence[Column]) -> Column | None:
        """The role goes to the first candidate, unless it has a column already."""
        if candidates:
            self.taken.setdefault(role, candidates[0])
        return self.taken.get(role)

    def texts(self, role: str) -> list[str]:
        return self.taken[role].texts() if role in self.taken else [""] * self.table.row_count

    def notices(self) -> list[str]:
        return role_notices(self.table, self.taken, self.left)


def _some(parts: Sequence[str], most: int = 12) -> str:
    return ", ".join(parts[:most]) + (f" and {len(parts) - most} more" if parts[most:] else "")


def _key(header: str) -> str:
    return word_key(header).replace(" ", "") or header
