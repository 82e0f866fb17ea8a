"""Every kind of study. Nothing of a kind is imported until a file or a command needs it."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from diagnost.text import choose

if TYPE_CHECKING:
    from diagnost.methods.contract import Method
    from diagnost.methods.stored import Study


@dataclass(frozen=True)
class Kind:
    """The folder `methods/<name>` holds `model.STUDY` and `method.METHOD`."""

    name: str
    title: str
    question: str
    endings: tuple[str, ...] = ()
    """The endings of its own file format, which `Method.parse` reads."""

    @property
    def model(self) -> "type[Study]":
        model: type[Study] = import_module(f"diagnost.methods.{self.name}.model").STUDY
        return model

    @property
    def method(self) -> "Method[Any]":
        method: Method[Any] = import_module(f"diagnost.methods.{self.name}.method").METHOD
        return method


KINDS = {
    kind.name: kind
    for kind in (
        Kind("fmea", "FMEA", "How can it fail, and which risks come first?"),
        Kind("diagnosis", "Diagnosis", "What is wrong, and what do I check next?"),
        Kind("threshold", "Threshold", "At what reading do we stop the machine?"),
        Kind("ranking", "Expert ranking", "Which factors do the experts put first?"),
        Kind("screening", "Screening", "Which few of many factors dominate?"),
        Kind("factorial", "Factorial", "How much does each factor matter?"),
        Kind("life", "Life data", "How long do these last?"),
        Kind("wear", "Wear forecast", "When does this parameter reach its limit?"),
        Kind("block_diagram", "Block diagram", "How reliable is the whole, given its parts?"),
        Kind("fault_tree", "Fault tree", "Which failures bring it down?", (".xml", ".opsa")),
        Kind("logic", "Logic model", "Where do the test points go?"),
        Kind("pareto", "Pareto", "Which few defects make most of the loss?"),
        Kind("ishikawa", "Ishikawa", "What could cause this effect?"),
    )
}


def kind_named(typed: str) -> Kind:
    names = list(KINDS)
    return KINDS[names[choose(typed.replace("-", "_"), names, "kind of study")]]


def kinds_asked(typed: str | None) -> list[str]:
    """The kind that `--kind` names; or none, which leaves the file to tell."""
    return [kind_named(typed).name] if typed else []
