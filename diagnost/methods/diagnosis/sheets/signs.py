"""The columns of one sign → the sign."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from diagnost.errors import InputError
from diagnost.methods.diagnosis.chances import YES_NO, Cell, cell_of, chance_of
from diagnost.methods.diagnosis.model import Diagnosis, Sign
from diagnost.methods.diagnosis.sheets.columns import Group, Scale, cuts_in
from diagnost.methods.diagnosis.sheets.layout import Layout
from diagnost.resources import shipped_toml
from diagnost.tables.values import parse_number, yes_or_no
from diagnost.tables.words import name_and_unit
from diagnost.text import folded

_TEXTS = ("question", "how", "warning", "unit")
_TICK = {True: "usually", False: "rarely"}


@dataclass
class SignReader:
    layout: Layout
    diagnoses: Mapping[int, Diagnosis]
    """By row."""
    scale: Scale
    guesses: set[str] = field(default_factory=set)
    """Notices of what was taken for what."""

    def sign(self, group: Group, sign_id: str) -> Sign:
        first = group.columns[0]
        levels = tuple(group.levels) or self._named_levels(first) or YES_NO
        where = self.layout.grid.place(None, first)
        bare = Sign.checked(where, id=sign_id, levels=levels, **self._described(group, levels))
        cells = {d.id: self._cell(group, bare, row) for row, d in self.diagnoses.items()}
        usual = self.layout.sign_rows.get("background")
        background = None if usual is None else self._cell(group, bare, usual)
        if background is None and levels != YES_NO and not group.levels:
            background = cell_of({"normal": "usually"}, levels)
        filled = {key: cell for key, cell in cells.items() if cell is not None}
        counts = self._counts(group) if self.scale == "counts" else bare.counts
        return bare.edited(cells=filled, background=background, counts=counts)

    def _named_levels(self, column: int) -> tuple[str, ...]:
        """The levels of a column whose cells just say "high" or "low"."""
        grid, known = self.layout.grid, shipped_toml("vocabulary/diagnosis")["levels"]["named"]
        said = {folded(grid.text(r, column)) for r in self.diagnoses if not grid.blank(r, column)}
        if not said - {"normal"} or not said.issubset(known):
            return ()
        self.guesses.add("A cell that names a level, such as high, gives that level 80%.")
        return tuple(level for level in known if level in said or level == "normal")

    def _described(self, group: Group, levels: Sequence[str]) -> dict[str, object]:
        layout, grid, at = self.layout, self.layout.grid, group.columns[0]
        fields: dict[str, object] = {role: layout.about(role, at) for role in _TEXTS}
        fields["name"] = group.name
        if not layout.about("id", at) and (cuts := cuts_in(levels)):
            name, unit = _name_and_unit(group.name)
            fields |= {"name": name, "cuts": cuts, "unit": fields["unit"] or unit}
        for role, row in layout.sign_rows.items():
            if grid.blank(row, at):
                continue
            if role in ("cost", "weight"):
                fields[role] = grid.amount(row, at, f'the {role} of "{group.name}"')
            elif role in ("evident", "drafted"):
                fields[role] = grid.flag(row, at)
            elif role in ("cuts", "ratio", "joins", "counts"):
                fields[role] = self._listed(role, row, at)
        return fields

    def _listed(self, role: str, row: int, column: int) -> object:
        grid = self.layout.grid
        parts = [part.strip() for part in grid.text(row, column).split(";") if part.strip()]
        try:
            if role == "counts":
                pairs = (part.partition("=") for part in parts)
                return {key.strip(): parse_number(count) for key, _, count in pairs}
            if role == "cuts" and (only := grid.figure(row, column)) is not None:
                return [only]
            return [parse_number(part) for part in parts] if role == "cuts" else parts
        except InputError as error:
            raise error.within(grid.place(row, column)) from None

    def _cell(self, group: Group, sign: Sign, row: int) -> Cell | None:
        grid = self.layout.grid
        filled = {n: at for n, at in enumerate(group.columns) if not grid.blank(row, at)}
        if not filled:
            return None
        if not group.levels and not sign.yes_no:
            return cell_of({folded(grid.text(row, filled[0])): "usually"}, sign.levels)
        chances = {n: self._chance(group, row, at) for n, at in filled.items()}
        if not group.levels:
            return chances[0]
        try:
            return cell_of({sign.levels[n]: chance for n, chance in chances.items()}, sign.levels)
        except ValueError as fault:
            raise InputError(
                f'for "{grid.text(row, self.layout.names)}" and "{sign.name}", {fault}.',
                where=grid.place(row, group.columns[0]),
                advice="Correct the cells. If these are separate signs, name them without a colon.",
            ) from None

    def _chance(self, group: Group, row: int, column: int) -> float:
        grid = self.layout.grid
        text, figure = grid.text(row, column), grid.figure(row, column)
        written: str | float = text if figure is None or "%" in text else figure
        if figure is None and (truth := yes_or_no(text)) is not None:
            self.guesses.add("A tick or a yes is taken as usually (80%), and a no as rarely (10%).")
            written = _TICK[truth]
        elif figure is not None and "%" not in text:
            if self.scale == "counts" and row in self.diagnoses:
                written = round(figure / (self._cases(group, row) or 1), 12)
            elif group.percent or self.scale == "percent":
                written = f"{figure!r}%".replace(".0%", "%")
        elif figure is not None and 0 <= figure <= 1:
            written = figure
        try:
            return chance_of(written)
        except ValueError as fault:
            where = grid.place(row, column)
            raise InputError(f"{fault}.", where=where, advice="Correct the cell.") from None

    def _cases(self, group: Group, row: int) -> float:
        if not group.levels:
            return self.diagnoses[row].prior
        return sum(self.layout.grid.figure(row, at) or 0 for at in group.columns)

    def _counts(self, group: Group) -> dict[str, float]:
        cases = {d.id: self._cases(group, row) for row, d in self.diagnoses.items()}
        return {key: count for key, count in cases.items() if count > 0}


def _name_and_unit(head: str) -> tuple[str, str]:
    """Above ranges of readings, whatever short thing follows a comma is the unit."""
    match = re.fullmatch(r"(.+), (\S{1,8})", head)
    return (match[1], match[2]) if match else name_and_unit(head)
