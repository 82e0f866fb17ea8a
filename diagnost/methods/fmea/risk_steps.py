"""The risk view: pictures to look at during a review, with nothing to type."""

from collections.abc import Callable, Sequence

from diagnost.document.blocks import Block, Paragraph
from diagnost.methods.editor import Step
from diagnost.methods.fmea.model import Fmea
from diagnost.methods.fmea.pictures import risk_matrices, rpn_pareto
from diagnost.methods.fmea.standing import Standing, standings

_BARS = 30


def risk_steps(study: Fmea) -> list[Step[Fmea]]:
    def drawn(draw: Callable[[Sequence[Standing]], Sequence[Block]]) -> Sequence[Block]:
        return draw(standings(study)) or [Paragraph("Rate some causes first.")]

    def matrix(at: int) -> Sequence[Block]:
        both = drawn(lambda rows: risk_matrices(study, rows))
        unrevised = Paragraph("No action has revised ratings yet, so nothing has moved.")
        return [both[at]] if at < len(both) else [unrevised, *both]

    return [
        Step("Top risks", "What to work on first. ↑↓ scroll."),
        Step(
            "Matrix before",
            "Causes counted by severity and occurrence. The top right comes first.",
            result=lambda: matrix(0),
        ),
        Step("Matrix after", "The same, with the revised ratings.", result=lambda: matrix(1)),
        Step(
            "Pareto",
            "The largest RPNs, before and after their actions.",
            result=lambda: drawn(lambda rows: rpn_pareto(study, rows, _BARS)),
        ),
    ]
