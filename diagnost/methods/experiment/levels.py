"""A sheet's factor columns → two levels each, and every run's coded settings."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from diagnost.errors import InputError
from diagnost.methods.experiment.model import Level, level_text
from diagnost.methods.experiment.words import is_word, named_sign
from diagnost.tables.column import Column
from diagnost.tables.values import is_number, number_readings
from diagnost.text import folded

_WITH_UNIT = re.compile(r"([-−+]?\d+(?:[.,]\d+)?) ?([^\d\s.,].{0,11})")
_OFF_CENTRE = 0.06
IGNORE = "leave the column out with --set ignore="


@dataclass(frozen=True)
class Levelled:
    column: Column
    minus: Level
    plus: Level
    signs: Sequence[int | None]
    """None for a blank."""

    @property
    def name(self) -> str:
        return self.column.header or self.column.letter

    def reversed(self) -> "Levelled":
        signs = [sign and -sign for sign in self.signs]
        return replace(self, minus=self.plus, plus=self.minus, signs=signs)


def levels_in(column: Column) -> list[Level | None]:
    """Numbers as numbers, even as "20 °C"; words in their first spelling. A dash is a level."""
    texts = column.texts()
    filled = [text for text in texts if text]
    if all(map(is_number, filled)):
        return list(column.numbers())
    matches = [match for text in filled if (match := _WITH_UNIT.fullmatch(text))]
    if len(matches) == len(filled) and len({match[2] for match in matches}) == 1:
        numbers = {match[0]: _number(match[1]) for match in matches}
        return [numbers.get(text) for text in texts]
    spelt: dict[Level, Level] = {}
    return [spelt.setdefault(_sameness(t), _number(t)) if t else None for t in texts]


def _number(text: str) -> Level:
    return next(iter(number_readings(text).values()), text)


def _sameness(text: str) -> Level:
    return "-" if text in ("−", "–", "—") else _number(folded(text))


def centre_of(levels: Sequence[Level]) -> Level | None:
    """The one of three levels that lies midway, if one does."""
    if len(levels) != 3:
        return None
    numbers = sorted(level for level in levels if isinstance(level, float))
    if len(numbers) == 3:
        low, middle, high = numbers
        return middle if abs(middle - (low + high) / 2) <= _OFF_CENTRE * (high - low) else None
    return next((level for level in levels if is_word(level_text(level), "centre")), None)


def code_all(columns: Sequence[Column]) -> list[Levelled]:
    cells = [levels_in(column) for column in columns]
    centres = [centre_of([cell for cell in set(each) if cell is not None]) for each in cells]
    midway = Counter(
        row
        for each, centre in zip(cells, centres, strict=True)
        for row, cell in enumerate(each)
        if centre is not None and cell == centre
    )
    rows = {row for row, count in midway.items() if count > 1}
    return _with_centre_runs([_code(c, each, rows) for c, each in zip(columns, cells, strict=True)])


def _code(column: Column, cells: Sequence[Level | None], centre_rows: set[int]) -> Levelled:
    counts = Counter(cell for cell in cells if cell is not None)
    common = [level for level, _ in counts.most_common()]
    name = column.header or column.letter
    if len(common) < 2:
        raise InputError(
            f'"{name}" never changes, so its effect cannot be found.',
            where=column.place(),
            advice=f"Give it two levels, or {IGNORE}{column.letter}.",
        )
    centre = centre_of(common[:3])
    if centre is None and len(common) == 3 and any(isinstance(level, str) for level in common):
        # Between "none" and "1 mm", whatever stands in the centre runs alone is the centre.
        at_corners = {cell for row, cell in enumerate(cells) if row not in centre_rows}
        centre = next((level for level in common if level not in at_corners), None)
    minus, plus = sorted([level for level in common if level != centre][:2], key=_lowness)
    signs: dict[Level | None, int | None] = {centre: 0, minus: -1, plus: 1, None: None}
    for row, cell in enumerate(cells):
        if cell not in signs:
            raise _third_level(Levelled(column, minus, plus, ()), row)
    return Levelled(column, minus, plus, [signs[cell] for cell in cells])


def _lowness(level: Level) -> tuple[int, float, str]:
    """The smaller number is −; so is "low" or "off"; else the first in the alphabet."""
    if isinstance(level, float):
        return 0, level, ""
    return named_sign(level), 0, folded(level)


def _third_level(factor: Levelled, row: int) -> InputError:
    return InputError(
        f'"{factor.column.texts()[row][:40]}" is a third level of "{factor.name}", whose two are '
        f"{level_text(factor.minus)} and {level_text(factor.plus)}.",
        where=factor.column.place(row),
        advice="Correct the cell. A level midway is allowed only in a centre run, where every "
        f"numeric factor is midway. If this is no factor, {IGNORE}{factor.column.letter}.",
    )


def _with_centre_runs(factors: Sequence[Levelled]) -> list[Levelled]:
    """Checks that midway levels and blanks stand only in centre runs."""
    numeric = sum(isinstance(f.minus, float) and isinstance(f.plus, float) for f in factors)
    midway = [row.count(0) for row in zip(*(factor.signs for factor in factors), strict=True)]
    centred = sum(0 in factor.signs for factor in factors)
    # Factors that have no middle may be coded as numbers too; then two midway levels must do.
    needed = max(centred, 1 if numeric == 1 else 2)
    for row in sorted(range(len(midway)), key=midway.__getitem__):
        for factor in factors:
            if factor.signs[row] == 0 and midway[row] < needed:
                raise _third_level(factor, row)
            if factor.signs[row] is None and midway[row] < needed:
                raise InputError(
                    f'this run has no level for "{factor.name}".',
                    where=factor.column.place(row),
                    advice=f"Write {level_text(factor.minus)} or {level_text(factor.plus)}.",
                )
    return [replace(factor, signs=[sign or 0 for sign in factor.signs]) for factor in factors]


def check_distinct(factors: Sequence[Levelled]) -> None:
    corners = [all(row) for row in zip(*(factor.signs for factor in factors), strict=True)]
    seen: dict[tuple[int | None, ...], Levelled] = {}
    named: dict[str, Levelled] = {}
    for factor in factors:
        same, opposite = (
            tuple(sign for sign, corner in zip(each.signs, corners, strict=True) if corner)
            for each in (factor, factor.reversed())
        )
        if twin := seen.get(same) or seen.get(opposite):
            how = "identical" if same in seen else "exact opposites"
            raise InputError(
                f'"{twin.name}" (column {twin.column.letter}) and "{factor.name}" are {how}, '
                "so their effects cannot be told apart.",
                where=factor.column.place(),
                advice=f"Add runs in which they differ, or {IGNORE}{factor.column.letter}.",
            )
        if named.setdefault(factor.name, factor) is not factor:
            raise InputError(
                f'two columns are headed "{factor.name}".',
                where=factor.column.place(),
                advice="Rename one of them.",
            )
        seen[same] = factor


def signed_by_pattern(factors: Sequence[Levelled], pattern: Column) -> list[Levelled]:
    """Turns the factors whose + level, by a column such as "[+-+]", is the smaller one."""
    marks = {"-": -1, "−": -1, "+": 1, "0": 0}
    rows = [[marks[mark] for mark in text if mark in marks] for text in pattern.texts()]
    width = max(map(len, rows))

    def fits(factor: Levelled, place: int) -> int:
        """How many runs speak for this coding, less those that speak against it."""
        pairs = zip(rows, factor.signs, strict=True)
        return sum(row[place] * (sign or 0) for row, sign in pairs if len(row) == width)

    signed = []
    for own, factor in enumerate(factors):
        # Columns may have been moved or deleted since, and a level corrected.
        votes = [fits(factor, place) for place in sorted(range(width), key=lambda p: p != own)]
        vote = max(votes, key=abs, default=0)
        corners = sum(len(row) == width and all(row) for row in rows)
        signed.append(factor.reversed() if vote < -0.7 * corners else factor)
    return signed
