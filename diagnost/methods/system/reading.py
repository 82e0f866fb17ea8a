"""Sheets → definitions. A row names its parent, lists its inputs, or has a level in an outline."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.sheets.name_lists import split_names
from diagnost.methods.sheets.recognition import tables_in
from diagnost.methods.system.columns import TIMES, Columns
from diagnost.methods.system.definitions import Definition, Use
from diagnost.methods.system.dialect import REPEAT, Dialect
from diagnost.tables.cells import Workbook
from diagnost.text import did_you_mean, folded

NESTING = ("parent", "inputs", "level")
_NUMBERED = re.compile(r"\d+(\.\d+)*\.?")


def sheets_of(workbook: Workbook, dialect: Dialect, told: Mapping[str, str]) -> Iterator[Columns]:
    for table in tables_in(workbook.sheets):
        yield Columns(table, dialect, told)
        told = {}


def names_groups(columns: Columns, dialect: Dialect) -> bool:
    """Whether its types include one that only this kind has: AND, or parallel.

    Both kinds have votes. If there is nothing else, the sheet is a fault tree when it speaks of
    events or probabilities, and not of parts.
    """
    texts = {columns.text("type", row) for row in range(min(columns.table.row_count, 500))}
    found = [dialect.type_named(text) for text in texts - {"", REPEAT}]
    types = {each.type for each in found if each}
    if not columns.has("name", "id"):
        return False
    if types - {dialect.leaf, dialect.vote, "true", "false"}:
        return True
    words = {folded(text) for text in (*texts, *(c.header for c in columns.table.columns))}
    of_events = "event" in words or (columns.has("probability") and "part" not in words)
    if of_events == dialect.counts_success:
        return False
    if dialect.vote in types and all(found):
        return True
    # A gate that neither kind knows is better refused by its cell than the sheet as a whole.
    plain = columns.has("inputs") and columns.has("probability", "reliability")
    return plain and not all(found) and not any(map(dialect.is_other_kinds, texts))


class Reader:
    """Rows with the same name speak of the same thing."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.definitions: dict[str, Definition] = {}
        self.margin: set[str] = set()
        """What a row of an outline puts under nothing."""
        self._keys: dict[str, str] = {}
        self._places: list[tuple[str, Use]] = []
        self._counts: list[tuple[str, int, str]] = []

    def read(self, columns: Columns) -> list[str]:
        """The key of each row; '' for one that is empty."""
        if not columns.has("name", "id"):
            raise InputError(
                f"no column names the {self.dialect.leaf}s.",
                where=columns.table.sheet.place(),
                advice='Head one "Name", or say which it is with --map name=COLUMN.',
            )
        rows = range(columns.table.row_count)
        ids = [columns.text("id", row) for row in rows]
        # Mere row numbers do not tell things apart, but tags such as P1 and P2 do.
        tagged = not all(_NUMBERED.fullmatch(each) for each in ids if each)
        keys = [self._define(columns, row, tagged) for row in rows]
        above: list[tuple[int, str]] = []
        for row, key in enumerate(keys):
            if key:
                self._place(columns, row, key, above)
        return keys

    def _define(self, columns: Columns, row: int, tagged: bool) -> str:
        tag, name = columns.text("id", row), columns.text("name", row)
        key = (tag if tagged else name) or name or tag
        if not key:
            if any(columns.text(role, row) for role in columns.roles if role != "note"):
                raise InputError("this row has no name.", where=columns.place("name", row))
            return ""
        # Rows that spell a name in two cases are two things only if both give figures.
        fields = self._fields(columns, row)
        twin = self._keys.get(folded(key), key)
        if key not in self.definitions and twin in self.definitions:
            known = self.definitions[twin].fields
            if all(known.get(field, value) == value for field, value in fields.items()):
                key = twin
        definition = self.definitions.setdefault(
            key, Definition(columns.place("", row), {"name": name or tag})
        )
        for field, value in fields.items():
            if definition.fields.setdefault(field, value) != value and field != "note":
                raise InputError(
                    f'"{key}" has another {field} here than at {definition.where}.',
                    where=columns.place("", row),
                    advice="One name means one thing: rename one, or make the two agree.",
                )
        self._keys.setdefault(folded(key), key)
        self._keys.setdefault(folded(tag or key), key)
        self._keys.setdefault(folded(name or key), key)
        return key

    def _fields(self, columns: Columns, row: int) -> dict[str, object]:
        fields: dict[str, object] = {
            "failure": columns.failure(row),
            "note": columns.text("note", row) or None,
            "k": columns.whole("k", row, 1, 10**6),
        }
        text = columns.text("type", row)
        if text and folded(text) != REPEAT:
            where = columns.place("type", row)
            typed = self.dialect.parse_type(text, where)
            fields |= {"type": typed.type, "k": typed.k or fields["k"]}
            if typed.n:
                name = columns.text("name", row) or columns.text("id", row)
                self._counts.append((name, typed.n, where))
        return {field: value for field, value in fields.items() if value is not None}

    def _place(self, columns: Columns, row: int, key: str, above: list[tuple[int, str]]) -> None:
        fields = self.place_fields(columns, row)
        parents = columns.text("parent", row)
        placed = len(self._places)
        if parents:
            where = columns.place("parent", row)
            self._places += [
                (each, Use(key, where, fields)) for each in split_names(parents, self._keys)
            ]
        elif level := columns.text("level", row):
            depth = _depth(level, columns, row)
            while above and above[-1][0] >= depth:
                above.pop()
            if above:
                self._places.append((above[-1][1], Use(key, columns.place("level", row), fields)))
            above.append((depth, key))
        elif columns.has("level") and not columns.has("parent", "inputs"):
            raise InputError("this row has no level.", where=columns.place("level", row))
        if (
            len(self._places) == placed
            and columns.has("parent", "level")
            and not columns.has("inputs")
        ):
            self.margin.add(key)
        for role in columns.input_roles:
            if inputs := columns.text(role, row):
                where = columns.place(role, row)
                self._places += [(key, Use(each, where)) for each in self.names_in(inputs)]

    def names_in(self, text: str) -> list[str]:
        """Where no name holds a space, "A Bx" is two names, of which one is misspelt."""
        names = split_names(text, self._keys)
        if len(names) != 1 or folded(names[0]) in self._keys:
            return names
        some_known = any(folded(word) in self._keys for word in text.split())
        return text.split() if some_known and not any(" " in k for k in self._keys) else names

    def place_fields(self, columns: Columns, row: int) -> Mapping[str, object]:
        """What a row says of its place rather than of the thing."""
        return {}

    def key_of(self, name: str) -> str:
        return name if name in self.definitions else self._keys.get(folded(name), name)

    def connect(self) -> None:
        """Once all rows are read: put each thing in its places, and settle the types."""
        seen: dict[tuple[str, str, str], str] = {}
        for name, use in self._places:
            parent, key = self.key_of(name), self.key_of(use.key)
            if parent not in self.definitions:
                raise InputError(
                    f'"{key}" stands under "{name}", which is not defined.',
                    where=use.where,
                    advice=f"{did_you_mean(name, self.definitions)}Give it a row, with its type.",
                )
            role = re.sub(r"\d+$", "", use.where)
            before = seen.get((parent, key, str(use.fields)))
            if before == role:
                raise named_twice(key, use.where)
            if before is None:
                seen[parent, key, str(use.fields)] = role
                self.definitions[parent].inputs.append(Use(key, use.where, use.fields))
        for key, definition in self.definitions.items():
            self._settle_type(key, definition)

    def _settle_type(self, key: str, definition: Definition) -> None:
        dialect, fields = self.dialect, definition.fields
        if definition.inputs and "k" in fields and fields.get("type", "parallel") == "parallel":
            fields["type"] = dialect.vote
        if definition.inputs and fields.setdefault("type", dialect.leaf) == dialect.leaf:
            raise InputError(
                f'"{key}" has inputs, but its type does not say how they combine.',
                where=definition.where,
                advice=f"Give it one of: {', '.join(dialect.type_choices[1:6])}.",
            )
        fields.setdefault("type", dialect.leaf)

    def check_counts(self) -> None:
        for name, count, where in self._counts:
            if (found := len(self.definitions[self.key_of(name)].inputs)) != count:
                raise InputError(
                    f'"{name}" is said to have {count} inputs, but it has {found}.', where=where
                )

    def notices(self) -> list[str]:
        uses = Counter(use.key for each in self.definitions.values() for use in each.inputs)
        uses.update(self.margin if self.dialect.counts_success else ())
        repeated = [f'"{key}"' for key, places in uses.items() if places > 1]
        if not repeated:
            return []
        return [f"In several places, and taken as one and the same: {listed(repeated, most=6)}."]


def named_twice(name: str, where: str) -> InputError:
    return InputError(
        f'"{name}" stands twice in the same place.',
        where=where,
        advice="One name means one thing. If there are two, give each a name of its own.",
    )


def _depth(level: str, columns: Columns, row: int) -> int:
    """A level is 0, 1, 2 ..., or a number in an outline: 1, 1.1, 1.2.1."""
    level = re.sub(r"[.,]0$", "", level).replace(",", ".")
    if not _NUMBERED.fullmatch(level) or len(level) > 4000:
        raise InputError(
            f'the level "{level}" is neither a whole number nor like 1.2.1.',
            where=columns.place("level", row),
        )
    outlined = columns.is_outline_numbered
    return level.rstrip(".").count(".") if outlined else int(level.rstrip("."))


def mission(sheets: Sequence[Columns]) -> dict[str, object]:
    """The study's time and unit."""
    timed = [columns for columns in sheets if columns.has(*TIMES)]
    if len({columns.unit for columns in timed}) > 1:
        raise InputError(
            "the sheets use different units of time.", advice="Give all times and rates in one."
        )
    times = {c.number("time", row) for c in timed for row in range(c.table.row_count)} - {None}
    if len(times) > 1:
        raise InputError(
            "the mission time differs from row to row.",
            where=next(c.roles["time"].place() for c in timed if c.has("time")),
            advice="Give one time for the whole system.",
        )
    return {"time": times.pop() if times else None, "unit": timed[0].unit if timed else "h"}
