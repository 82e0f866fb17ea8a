"""Results for formulas that were saved without one, as libraries and some exporters do.

Only arithmetic and a few functions are worked out. Any other formula stays `Unsaved`.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence

from diagnost.tables.cells import Unsaved, Value, column_index

Place = tuple[int, int]
_LONGEST = 500
_DEEPEST = 40
_BIGGEST_RANGE = 2000
_PIECE = re.compile(
    r'(?P<text>"[^"\\]*")'
    r"|(?<![\w.])(?P<fixed>\$?)(?P<letters>[A-Z]{1,3})(?P<held>\$?)(?P<digits>\d{1,7})"
    r"(?::(?P<fixed2>\$?)(?P<letters2>[A-Z]{1,3})(?P<held2>\$?)(?P<digits2>\d{1,7}))?(?![\w(])"
    r"|(?P<sign><>|<=|>=|=|;)"
)
_SIGNS = {"<>": "!=", "=": "==", ";": ","}
_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_ORDERINGS: dict[type, Callable[[float, float], bool]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_OVER_NUMBERS: dict[str, Callable[[list[float]], float]] = {
    "SUM": math.fsum,
    "PRODUCT": lambda numbers: math.prod(numbers) if numbers else 0.0,
    "MAX": lambda numbers: max(numbers, default=0.0),
    "MIN": lambda numbers: min(numbers, default=0.0),
    "AVERAGE": lambda numbers: math.fsum(numbers) / len(numbers),
    "COUNT": len,
}


class _Beyond(Exception):
    """More than we work out."""


def work_out(rows: list[list[Value]], formulas: Mapping[Place, tuple[str, Place]]) -> None:
    """Put in each formula's result. A formula comes with the place for which it was written."""
    for (row, column), (text, _) in formulas.items():
        put(rows, row, column, Unsaved(f"={text}"))
    sheet = _Calculation(rows, dict(formulas))
    for place in formulas:
        sheet.settle(place, 0)


def put(rows: list[list[Value]], row: int, column: int, value: Value) -> None:
    rows.extend([] for _ in range(row + 1 - len(rows)))
    rows[row].extend([None] * (column + 1 - len(rows[row])))
    rows[row][column] = value


class _Calculation:
    def __init__(self, rows: list[list[Value]], pending: dict[Place, tuple[str, Place]]) -> None:
        self._rows, self._pending = rows, pending
        self._trees: dict[str, ast.expr] = {}

    def settle(self, place: Place, depth: int) -> None:
        if place not in self._pending or depth > _DEEPEST:
            return
        text, origin = self._pending.pop(place)
        try:
            result = self._value(self._tree(text, origin), place, depth)
        except (_Beyond, ArithmeticError, SyntaxError, ValueError, RecursionError):
            return
        if not isinstance(result, float) or math.isfinite(result):
            self._rows[place[0]][place[1]] = None if result == "" else result

    def _tree(self, text: str, origin: Place) -> ast.expr:
        """The formula as Python syntax, which is only ever walked, never run."""
        if len(text) > _LONGEST or re.search(r"[!#\\'{\[]|\d[A-Za-z_]", text):
            raise _Beyond
        source = _PIECE.sub(lambda match: _as_python(match, origin), text).strip()
        if source not in self._trees:
            self._trees[source] = ast.parse(source, mode="eval").body
        return self._trees[source]

    def _value(self, node: ast.expr, at: Place, depth: int) -> Value:
        def value(part: ast.expr) -> Value:
            return self._value(part, at, depth)

        match node:
            case ast.Constant(value=str(text)):
                return text
            case ast.Constant(value=int(number) | float(number)):
                return float(number)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                return _number(value(node.operand)) * (-1 if isinstance(node.op, ast.USub) else 1)
            case ast.BinOp() if type(node.op) in _ARITHMETIC:
                left, right = _number(value(node.left)), _number(value(node.right))
                return _ARITHMETIC[type(node.op)](left, right)
            case ast.Compare(ops=[sign], comparators=[other]):
                return _compared(sign, value(node.left), value(other))
            case ast.Tuple() if len(cells := self._cells(node, at, depth)) == 1:
                return cells[0]
            case ast.Call(func=ast.Name(id="IF"), args=[test, then, otherwise]):
                return value(then if value(test) else otherwise)
            case ast.Call(func=ast.Name(id=name)):
                cells = [
                    cell
                    for part in node.args
                    for cell in (
                        self._cells(part, at, depth)
                        if isinstance(part, ast.Tuple)
                        else [value(part)]
                    )
                ]
                return _called(name, cells)
        raise _Beyond

    def _cells(self, node: ast.Tuple, at: Place, depth: int) -> list[Value]:
        """A reference is a tuple: the corners' rows and columns, as text if they are relative."""
        parts = [part.value for part in node.elts if isinstance(part, ast.Constant)]
        if len(parts) != 4:
            raise _Beyond
        top, left, bottom, right = (
            part if isinstance(part, int) else at[n % 2] + int(str(part))
            for n, part in enumerate(parts)
        )
        if min(top, left) < 0 or not 0 < (bottom - top + 1) * (right - left + 1) <= _BIGGEST_RANGE:
            raise _Beyond
        cells = []
        for row in range(top, bottom + 1):
            line = self._rows[row] if row < len(self._rows) else []
            for column in range(left, right + 1):
                self.settle((row, column), depth + 1)
                cells.append(line[column] if column < len(line) else None)
        if any(isinstance(cell, Unsaved) for cell in cells):
            raise _Beyond
        return cells


def _as_python(match: re.Match[str], origin: Place) -> str:
    if not match["letters"]:
        return match["text"] or _SIGNS.get(match["sign"], match["sign"])
    parts: list[int | str] = []
    for n in ("", "2" if match["letters2"] else ""):
        row, column = int(match[f"digits{n}"]) - 1, column_index(match[f"letters{n}"])
        parts.append(row if match[f"held{n}"] else str(row - origin[0]))
        parts.append(column if match[f"fixed{n}"] else str(column - origin[1]))
    return repr(tuple(parts))


def _number(value: Value) -> float:
    if value is None or isinstance(value, float | int | str):
        return float(value or 0)
    raise _Beyond


def _compared(sign: ast.cmpop, left: Value, right: Value) -> bool:
    if type(sign) in _ORDERINGS and not any(isinstance(v, str) for v in (left, right)):
        return _ORDERINGS[type(sign)](_number(left), _number(right))
    if not isinstance(sign, ast.Eq | ast.NotEq):
        raise _Beyond
    if left is None or right is None:
        equal = not left and not right
    else:
        equal = str(left).lower() == str(right).lower()
    return equal == isinstance(sign, ast.Eq)


def _called(name: str, cells: Sequence[Value]) -> Value:
    if name in _OVER_NUMBERS:
        return float(_OVER_NUMBERS[name]([cell for cell in cells if type(cell) is float]))
    if name in ("AND", "OR"):
        return all(cells) if name == "AND" else any(cells)
    if name == "ISBLANK" and len(cells) == 1:
        return cells[0] is None
    raise _Beyond
