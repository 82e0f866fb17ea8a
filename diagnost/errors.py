"""The errors that a user can mend. Anything else that is raised is a bug of ours."""

import re
from typing import Self

OUR_FAULT = 70
"""The exit code after a bug: EX_SOFTWARE, apart from the codes that pipelines act on."""

FLAG = re.compile(r"--(?:set |map )?([a-z][\w-]*)")
"""A flag named in advice. The UI asks for its value in a dialog."""


class InputError(Exception):
    """Bad input: where it is, what is wrong, and what to do about it."""

    def __init__(self, problem: str, *, where: str = "", advice: str = "") -> None:
        super().__init__(problem)
        self.problem = problem
        self.where = where
        self.advice = advice

    @property
    def names_a_flag(self) -> bool:
        return bool(FLAG.search(self.advice))

    def within(self, place: str) -> Self:
        """Name the wider place too, for callers that know more than the raiser did."""
        if place and not self.where.startswith(place):
            self.where = f"{place}, {self.where}" if self.where else place
        return self

    def __str__(self) -> str:
        head = f"{self.where}: {self.problem}" if self.where else self.problem
        return f"{head}\n{self.advice}" if self.advice else head


class Incomplete(InputError):
    """A valid but half-finished study: the message says what it still needs."""
