"""A reading, as it is being typed."""

from dataclasses import dataclass

from diagnost.document.phrases import sentence
from diagnost.errors import InputError
from diagnost.methods.diagnosis.answers import parse_answer
from diagnost.methods.diagnosis.model import Sign
from diagnost.tables.values import is_number

_BEGINS = frozenset("0123456789.,-+<>")
_LONGEST = 24


@dataclass
class TypedReading:
    text: str = ""
    refusal: str = ""

    def press(self, key: str, typed: str) -> bool:
        """Once it is begun, letters belong to it too, or the r of "2 bar" would be a command."""
        if self.text and key in ("backspace", "escape", "ctrl+z"):
            self.text = self.text[:-1] if key == "backspace" else ""
        elif typed in _BEGINS or (self.text and typed):
            self.text = (self.text + typed)[:_LONGEST]
        else:
            return False
        self.refusal = ""
        return True

    def take(self, sign: Sign) -> str | float | None:
        """None if it is refused; it then stays, to be mended."""
        try:
            return parse_answer(sign, self.text)
        except InputError as error:
            unit = f" in {sign.unit}" if sign.unit else ""
            in_doubt = is_number(self.text)
            self.refusal = sentence(error.problem) if in_doubt else f"Type a number{unit}, or Esc."
            return None
