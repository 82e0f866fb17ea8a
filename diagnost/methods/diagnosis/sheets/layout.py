"""Where a matrix stands in a sheet: its header, its diagnoses, and the rows about its signs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from diagnost.errors import InputError
from diagnost.methods.diagnosis.chances import chance_of
from diagnost.methods.diagnosis.naming import role_of, words
from diagnost.methods.diagnosis.sheets.grid import Grid
from diagnost.tables.cells import Sheet, Workbook, column_letters
from diagnost.tables.values import is_number, yes_or_no
from diagnost.tables.words import stock, unaccented, word_key
from diagnost.text import choose, folded

ROLES = ("name", "prior", "remedy", "repair_cost", "miss_cost", "no_fault", "sign", "ignored")
HEADER_WITHIN = 40
_RECOGNISED_ROWS = 3000
_EXAMPLE = "Write a row for each diagnosis, with its prior, and a column for each sign."


@dataclass
class Layout:
    grid: Grid
    header: int
    names: int
    """The column of the diagnoses' names."""
    heads: dict[int, tuple[str, str]]
    """By column: the header, and the one that spans over it, if there are two rows of them."""
    columns: dict[str, int] = field(default_factory=dict)
    signs: list[int] = field(default_factory=list)
    told_signs: list[int] = field(default_factory=list)
    ignored: list[int] = field(default_factory=list)
    diagnoses: list[int] = field(default_factory=list)
    sign_rows: dict[str, int] = field(default_factory=dict)
    study_rows: dict[str, int] = field(default_factory=dict)
    skipped: list[int] = field(default_factory=list)

    def about(self, role: str, column: int) -> str:
        """What the row with this role says of the sign in a column."""
        return self.grid.text(self.sign_rows[role], column) if role in self.sign_rows else ""


def is_chance(text: str) -> bool:
    try:
        chance_of(text)
    except ValueError:
        return False
    return True


def find_layout(sheet: Sheet, mapped: Mapping[str, str]) -> Layout:
    grid, header, names, rows, columns = _frame(sheet)
    layout = Layout(grid, header, names, {})
    body = _read_heads(layout, rows, columns)
    for row in body:
        if role_of("sign_rows", grid.text(row, names)) == "id":
            layout.sign_rows["id"] = row
    _sort_columns(layout, body, mapped)
    _sort_rows(layout, body)
    if not layout.diagnoses:
        raise InputError("there is no diagnosis in it.", where=sheet.place(), advice=_EXAMPLE)
    return layout


def _frame(sheet: Sheet) -> tuple[Grid, int, int, list[int], list[int]]:
    """The grid, its header row and column of names, and the rows and columns that hold anything."""
    filled = {
        row: cells
        for row, values in enumerate(sheet.rows)
        if (cells := [at for at, value in enumerate(values) if value is not None])
    }
    top = list(filled)[:HEADER_WITHIN]
    widest = max((len(filled[row]) for row in top), default=0)
    if widest < 2:
        raise InputError("this is not a matrix.", where=sheet.place(), advice=_EXAMPLE)
    grid = Grid(sheet)
    wide = [row for row in top if len(filled[row]) >= min(widest, max(3, widest // 4))]
    corners = [(row, at) for row in wide[:3] for at in filled[row][:3]]
    if wide and wide[0] - 1 in filled:
        # The upper of two header rows may have few cells.
        corners += [(wide[0] - 1, at) for at in filled[wide[0] - 1][:1] if at < filled[wide[0]][0]]
    corner = next((place for place in corners if _corner(grid.text(*place))), None)
    columns = sorted({at for cells in filled.values() for at in cells})
    if corner and _corner(grid.text(*corner)) == "signs":
        rows = [row for row in filled if row == corner[0] or (row > corner[0] and filled[row][1:])]
        return Grid(sheet, flipped=True), corner[1], corner[0], columns, rows
    if corner is None:
        header = next(row for row in top if len(filled[row]) >= max(2, 0.6 * widest))
        below = [row for row in filled if row > header]
        texts = (at for at in columns if _mostly_names([grid.text(row, at) for row in below]))
        corner = header, next(texts, columns[0])
    return grid, *corner, list(filled), columns


def _corner(text: str) -> str:
    """ "Fault \\ Sign" names the rows first."""
    first = text.replace("\\", "/").split("/")[0]
    return "name" if role_of("columns", first) == "name" else role_of("corners", first)


def _mostly_names(texts: Sequence[str]) -> bool:
    return sum(bool(text) and not is_number(text) for text in texts) > len(texts) / 2


def _read_heads(layout: Layout, rows: Sequence[int], columns: Sequence[int]) -> list[int]:
    """Fills in the headers, and returns the rows below them."""
    grid, header, names = layout.grid, layout.header, layout.names
    body = [row for row in rows if row > header]
    upper, lower = -1, header
    if body and _is_second_header(grid, body[0], names, columns):
        upper, lower = header, body.pop(0)
    elif header - 1 in rows and not any(grid.text(header - 1, at) for at in range(names + 1)):
        upper = header - 1
    spanning = ""
    for at in columns:
        above, own = grid.text(upper, at), grid.text(lower, at)
        if upper == header and _is_unit(grid, upper, at):
            above, own = f"{above} (%)" if own.strip("([])") == "%" else above, ""
        spanning = (above or spanning) if own else ""
        layout.heads[at] = (own or above, spanning)
    layout.skipped += [row for row in rows if row < header and row != upper]
    return body


def _is_unit(grid: Grid, upper: int, column: int) -> bool:
    """Whether what stands below a header is no level, since the header spans only this column."""
    before, own, after = (grid.text(upper, column + step) for step in (-1, 0, 1))
    alone = after != own if after else not grid.text(upper + 1, column + 1)
    return bool(own) and own != before and alone


def _is_second_header(grid: Grid, row: int, names: int, columns: Sequence[int]) -> bool:
    texts = [text for at in columns if (text := grid.text(row, at))]
    figures = any(map(is_chance, texts)) or (len(texts) == 1 and is_number(texts[0]))
    return not grid.text(row, names) and bool(texts) and not figures


def _sort_columns(layout: Layout, body: Sequence[int], mapped: Mapping[str, str]) -> None:
    told = {_column(layout, wanted): _role(role) for role, wanted in mapped.items()}
    layout.names = next((at for at, role in told.items() if role == "name"), layout.names)
    for at, (head, spanning) in layout.heads.items():
        if at == layout.names or not (head or any(layout.grid.text(row, at) for row in body)):
            continue
        role = "" if layout.about("id", at) else role_of("columns", head)
        if spanning and role == "ignored" and yes_or_no(head) is not None:
            role = ""
        role = told.get(at) or ("" if role in told.values() else role)
        if role in ("ignored", "name") or (not role and at < layout.names and not head):
            layout.ignored.append(at)
        elif role == "sign":
            layout.signs.append(at)
            layout.told_signs.append(at)
        elif role and role not in layout.columns:
            layout.columns[role] = at
        elif head:
            layout.signs.append(at)
        else:
            raise InputError("this column has no header.", where=layout.grid.place(None, at))


def _role(typed: str) -> str:
    key = {"diagnosis": "name", "ignore": "ignored"}.get(typed, typed.replace("-", "_"))
    return ROLES[choose(key, ROLES, "role", where="--map")]


def _column(layout: Layout, wanted: str) -> int:
    places = list(layout.heads)
    heads = [head for head, _ in layout.heads.values()]
    letters = [column_letters(at) for at in places]
    if folded(wanted) not in map(folded, heads) and wanted.upper() in letters:
        return places[letters.index(wanted.upper())]
    return places[choose(wanted, heads, "column", where="--map")]


def _sort_rows(layout: Layout, body: Sequence[int]) -> None:
    grid, names = layout.grid, layout.names
    for row in body:
        name = grid.text(row, names)
        has_id, has_prior = (
            role in layout.columns and not grid.blank(row, layout.columns[role])
            for role in ("id", "prior")
        )
        if _repeats_header(layout, row):
            layout.skipped.append(row)
        elif has_id and has_prior:
            layout.diagnoses.append(row)
        elif role := role_of("study_rows", name):
            layout.study_rows[role] = row
        elif not has_prior and (role := role_of("sign_rows", name)):
            layout.sign_rows[role] = row
        elif _is_remark(layout, row):
            layout.skipped.append(row)
        elif not name:
            raise InputError("this row has no diagnosis.", where=grid.place(row, names))
        else:
            layout.diagnoses.append(row)


def _repeats_header(layout: Layout, row: int) -> bool:
    grid = layout.grid
    return all(grid.text(row, at) == grid.text(layout.header, at) for at in layout.heads)


def _is_remark(layout: Layout, row: int) -> bool:
    """A total, a heading between the diagnoses, or a note below them."""
    texts = [text for at in layout.heads if (text := layout.grid.text(row, at))]
    first = unaccented(texts[0]).rstrip(": ") if texts else ""
    if first in stock("totals") | stock("summaries"):
        return True
    name = layout.grid.text(row, layout.names)
    if name and word_key(name) in words("cases", "no_fault"):
        return False
    noted = any(f"{word_key(first)} ".startswith(f"{word} ") for word in stock("notes"))
    if len(texts) > 1:
        return noted and not any(is_number(text) or is_chance(text) for text in texts)
    after_gap = not any(layout.grid.text(row - 1, at) for at in layout.heads)
    return not name or noted or after_gap or "prior" in layout.columns


def recognizes(workbook: Workbook) -> bool:
    return any(map(is_matrix, workbook.sheets))


def is_matrix(sheet: Sheet) -> bool:
    """Headed like one, with a row for each diagnosis, and cells that are chances."""
    if len(sheet.rows) > _RECOGNISED_ROWS:
        return False
    try:
        layout = find_layout(sheet, {})
    except InputError:
        return False
    grid, corner = layout.grid, layout.grid.text(layout.header, layout.names)
    names = {folded(grid.text(row, layout.names)) for row in layout.diagnoses}
    prior = layout.heads[layout.columns["prior"]][0] if "prior" in layout.columns else ""
    if "prior" in word_key(prior) and (layout.signs or "id" in layout.study_rows):
        return bool(_corner(corner)) or len(layout.signs) > 1
    if len(names) < max(2, len(layout.diagnoses)) or len(layout.signs) < 2 or not _corner(corner):
        return False
    cells = [grid.text(row, at) for row in layout.diagnoses for at in layout.signs]
    chances = [text for text in cells if is_chance(text)]
    graded = set(chances) - {"0", "1"} or word_key(corner).startswith("diagnos")
    return bool(graded) and len(chances) > 0.8 * sum(map(bool, cells))
