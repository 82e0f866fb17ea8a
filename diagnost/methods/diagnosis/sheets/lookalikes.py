"""What would pass for signs and is not: priors under an unknown header, or a list of cells."""

from diagnost.errors import InputError
from diagnost.methods.diagnosis.naming import is_no_fault, role_of, words
from diagnost.methods.diagnosis.sheets.columns import sign_groups
from diagnost.methods.diagnosis.sheets.grid import Grid
from diagnost.methods.diagnosis.sheets.layout import HEADER_WITHIN, Layout, is_chance
from diagnost.tables.cells import Sheet
from diagnost.tables.words import word_key


def settle_prior(layout: Layout) -> list[str]:
    """Take an unnamed column of priors where it surely is one, and ask where it may be."""
    groups = sign_groups(layout)
    if "prior" in layout.columns or len(groups) < 2 or groups[0].levels:
        return []
    grid, at = layout.grid, groups[0].columns[0]
    figures = [grid.figure(row, at) or 0 for row in layout.diagnoses]
    if at in layout.told_signs or layout.about("id", at) or not all(figures):
        return []
    head, total = layout.heads[at][0], sum(figures)
    whole = abs(total - 1) < 0.011 or abs(total - 100) < 1.1
    commonest = grid.text(layout.diagnoses[figures.index(max(figures))], layout.names)
    named = not words("priors", "hints").isdisjoint(word_key(head).split())
    # Two or three chances of a sign often add up to 1 by accident.
    several = len(figures) > 2
    if whole and (named or (several and is_no_fault(commonest))):
        layout.columns["prior"] = at
        layout.signs.remove(at)
        return [
            f'"{head}" adds up to a whole, and is taken as the prior. '
            f'If it is a sign, say --map "sign={head}".'
        ]
    if (whole and several) or max(figures) > 100:
        raise InputError(
            f'"{head}" could be a sign, or say how common each diagnosis is.',
            where=grid.place(None, at),
            advice=f'If it says how common, head it "Prior" or say --map "prior={head}". '
            f'If it is a sign, add a "Prior" column or say --map "sign={head}".',
        )
    return []


def refuse_cell_list(sheet: Sheet) -> None:
    grid = Grid(sheet)
    for row, values in enumerate(sheet.rows[:HEADER_WITHIN]):
        below = {at: grid.text(row + 1, at) for at in range(len(values))}
        named = [grid.text(row, at) for at, text in below.items() if text and not is_chance(text)]
        roles = {role_of("corners", head) or role_of("columns", head) for head in named}
        chances = [grid.text(row, at) for at, text in below.items() if is_chance(text)]
        if {"name", "signs"} <= roles and any(role_of("columns", h) == "prior" for h in chances):
            raise InputError(
                "this is a list with one row for each fault and sign, not a matrix.",
                where=sheet.place(row, None),
                advice="Give each fault one row and each sign one column, as a pivot table does, "
                'with the probabilities in the cells. Add a "Prior" column for how common each is.',
            )
