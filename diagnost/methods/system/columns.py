"""Which column of a sheet holds what, and the failure figures in them with their units."""

import re
from collections.abc import Mapping
from functools import cached_property

from diagnost.errors import InputError
from diagnost.methods.sheets.ages import conversion, time_unit
from diagnost.methods.sheets.roles import headed_columns, role_notices
from diagnost.methods.system.dialect import Dialect
from diagnost.methods.system.failures import Failure, Rate, Repairable, Weibull
from diagnost.methods.system.figures import fixed, from_mean_life, parse_failure
from diagnost.resources import shipped_toml
from diagnost.tables.table import Column, Table
from diagnost.tables.values import is_missing
from diagnost.tables.words import word_key

FIGURES = ("probability", "reliability", "rate", "mtbf", "mttr", "shape", "scale", "figure")
TIMES = ("time", "mtbf", "scale", "rate", "mttr")
_POWER_OF_TEN = re.compile(r"(?:1?e|10\^|10(?=-)|10(?=[369]\b))([-+]?\d{1,2})")
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",")


class Columns:
    def __init__(self, table: Table, dialect: Dialect, told: Mapping[str, str]) -> None:
        self.table, self._dialect = table, dialect
        self._words = shipped_toml("vocabulary/systems")
        self.roles = headed_columns(table, told, self._words["columns"])
        self._add_numbered_inputs()
        self._settle_gate_column()
        self._texts: dict[str, list[str]] = {}
        self._numbers: dict[str, list[float | None]] = {}

    def _add_numbered_inputs(self) -> None:
        """A column for each input: Input 1, Input 2 ..."""
        words = set(map(word_key, self._words["columns"]["inputs"]))
        free = [c for c in self.table.columns if c not in self.roles.values()]
        found = [c for c in free if word_key(c.header).rstrip("0123456789 ") in words]
        if found and "inputs" not in self.roles:
            self.roles["inputs"] = found.pop(0)
        self.roles |= {f"inputs {number}": column for number, column in enumerate(found, 2)}

    @property
    def input_roles(self) -> list[str]:
        return [role for role in self.roles if role.startswith("inputs")]

    def _settle_gate_column(self) -> None:
        """ "Gate" may head the gates' types, their names, or the gate that each row feeds."""
        if column := self.roles.pop("gate", None):
            texts = [text for text in column.texts()[:200] if not is_missing(text)]
            if texts and all(map(self._dialect.type_named, texts)):
                self.roles["type"] = column
            elif self.has("name", "id") and not self.has("parent", "inputs", "level"):
                self.roles["parent"] = column
            elif not self.has("name"):
                self.roles["name"] = column

    @cached_property
    def is_outline_numbered(self) -> bool:
        """Whether the levels are 1, 1.1, 1.2 rather than 1, 2, 2."""
        return any(re.search(r"\d[.,]0*[1-9]", text) for text in self.roles["level"].texts())

    def has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def place(self, role: str, row: int) -> str:
        if role in self.roles:
            return self.roles[role].place(row)
        return self.table.sheet.place(self.table.rows[row])

    def text(self, role: str, row: int) -> str:
        if role not in self.roles:
            return ""
        if role not in self._texts:
            self._texts[role] = [text.strip() for text in self.roles[role].texts()]
        text = self._texts[role][row]
        return "" if is_missing(text) and role not in ("name", "id") and len(text) < 2 else text

    def number(self, role: str, row: int) -> float | None:
        """In the study's unit of time, and as a share where the header says %."""
        if role not in self.roles:
            return None
        if role not in self._numbers:
            self._numbers[role] = self._converted(role, self.roles[role])
        return self._numbers[role][row]

    def whole(self, role: str, row: int, least: int, most: int) -> int | None:
        number = self.number(role, row)
        if number is not None and (number % 1 or not least <= number <= most):
            raise InputError(
                f"{self.roles[role].name} is {number:g}, but it should be a whole number "
                f"from {least} to {most:,}.",
                where=self.place(role, row),
            )
        return None if number is None else int(number)

    def _converted(self, role: str, column: Column) -> list[float | None]:
        scale = self._factor(role, column)
        factors = [scale] * self.table.row_count
        if "%" in column.header or column.unit == "%":
            texts = column.texts()
            shares = (
                role != "rate"
                and not any(isinstance(v, str) for v in column.values)
                and all(value <= 1 for value in column.values if isinstance(value, float))
            )
            if shares and role == "probability":
                raise InputError(
                    "the header says %, but these figures could be shares or percentages.",
                    where=column.place(),
                    advice="Take the % out of the header, and give shares from 0 to 1.",
                )
            factors = [scale if shares or text.endswith("%") else scale / 100 for text in texts]
        return [
            number if number is None or factor == 1 else float(f"{number * factor:.15g}")
            for number, factor in zip(column.numbers(), factors, strict=True)
        ]

    @cached_property
    def unit(self) -> str:
        """The first unit of time that a header names."""
        units = (self._unit_of(role)[0] for role in TIMES if role in self.roles)
        return next(filter(None, units), "h")

    def _unit_of(self, role: str) -> tuple[str, float]:
        """A header's unit of time, and how many of them its rate is counted over."""
        column = self.roles[role]
        text = column.unit or (column.name if role == "rate" else "")
        text, per = text.lower().translate(_SUPERSCRIPTS), 1.0
        if power := _POWER_OF_TEN.search(text):
            per, text = 10.0 ** abs(int(power[1])), text.replace(power[0], " ")
        elif round_number := re.search(r"10{2,}", text):
            per, text = float(round_number[0]), text.replace(round_number[0], " ")
        unit, unknown = "", []
        for word in word_key(text).split():
            per *= self._words["multiples"].get(word, 1)
            # In "Part's failure rate" the s is no second.
            named = time_unit(word) if column.unit or word != "s" else ""
            unit = named or unit
            if not named and word not in (*self._words["multiples"], *self._words["fillers"]):
                unknown.append(word)
        if column.unit and unknown and (unit or len(unknown) > 1):
            raise InputError(
                f'the unit "{column.unit}" is not one that we know.',
                where=column.place(),
                advice="Write it like h, years, 1/h, per million hours or FIT.",
            )
        return unit or (unknown[0] if column.unit and unknown else ""), per

    def _factor(self, role: str, column: Column) -> float:
        if role not in TIMES:
            return 1
        unit, multiple = self._unit_of(role)
        if unit and unit != self.unit:
            if (factor := conversion(unit, self.unit)) is None:
                raise InputError(
                    f'this column is in "{unit}", but others are in "{self.unit}".',
                    where=column.place(),
                    advice="Give all times and rates in one unit.",
                )
            multiple *= factor
        return 1 / multiple if role == "rate" else multiple

    def failure(self, row: int) -> Failure | None:
        given = {
            role: number for role in FIGURES[:-1] if (number := self.number(role, row)) is not None
        }
        if not given and (text := self.text("figure", row)):
            return self._worded(text, row)
        where = self.place(next(iter(given), ""), row)
        if "rate" in given and "mtbf" in given and abs(given["rate"] * given["mtbf"] - 1) < 0.01:
            del given["mtbf"]
        both = given.get("probability", 9) + given.get("reliability", 9)
        if abs(both - 1) < 1e-6:
            del given["reliability"]
        match list(given):
            case []:
                return None
            case ["probability" | "reliability" as role]:
                return fixed(given[role], works=role == "reliability", where=where)
            case ["rate"]:
                return Rate.checked(where, **given)
            case ["mtbf"]:
                return from_mean_life(given["mtbf"], where)
            case ["mtbf", "mttr"]:
                return Repairable.checked(where, **given)
            case ["rate", "mttr"] if given["rate"] > 0:
                return Repairable.checked(where, mtbf=1 / given["rate"], mttr=given["mttr"])
            case ["shape", "scale"]:
                return Weibull.checked(where, **given)
        headers = " and ".join(self.roles[role].name for role in given)
        raise InputError(
            f"this row gives {'only ' * (len(given) == 1)}{headers}, "
            "which is not one failure model.",
            where=self.place("", row),
            advice="Give a probability, a reliability, a rate, shape and scale, or MTBF and MTTR.",
        )

    def _worded(self, text: str, row: int) -> Failure | None:
        try:
            return parse_failure(text, works=self._dialect.counts_success, unit=self.unit)
        except InputError as error:
            raise error.within(self.place("figure", row)) from None

    def notices(self) -> list[str]:
        return role_notices(self.table, self.roles)
