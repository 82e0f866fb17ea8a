"""One diagnosis as a document: for the terminal."""

from diagnost.document.blocks import Block, Bullets, Details, Facts, Paragraph, Table, Text, Verdict
from diagnost.document.charts import Bar, BarChart, Tone
from diagnost.document.phrases import exact, figure, percent
from diagnost.methods.diagnosis import wording
from diagnost.methods.diagnosis.analysis import Outcome, Result
from diagnost.methods.diagnosis.answers import question_of
from diagnost.methods.diagnosis.summary import FORMULA

_TONES: dict[Outcome, Tone] = {
    "decided": "good",
    "likely": "warn",
    "undecided": "warn",
    "conflict": "bad",
}
_MOST_BARS = 8
_MOST_CHECKS = 5


def advice_blocks(result: Result) -> list[Block]:
    tone = "warn" if result.poor_fit else _TONES[result.verdict]
    blocks: list[Block] = [Verdict(wording.verdict_text(result), tone)]
    if result.verdict == "conflict":
        return [*blocks, Paragraph(wording.stop_text(result))]
    if result.poor_fit:
        blocks.append(Paragraph(wording.POOR_FIT, "warn"))
    bars = [
        Bar(diagnosis.caption(), 100 * chance, percent(chance))
        for diagnosis, chance in result.ranking[:_MOST_BARS]
    ]
    blocks.append(BarChart("What may be wrong", bars, maximum=100))
    if reasons := wording.why(result):
        blocks.append(Bullets(reasons, "Why"))
    blocks += [Paragraph(wording.stop_text(result))] if result.stop else _next(result)
    return [*blocks, *_what_to_do(result), Details([*_losses(result), FORMULA])]


def _next(result: Result) -> list[Block]:
    first = result.next[0].sign
    pairs = [("Warning", first.warning), ("Question", question_of(first)), ("How", first.how)]
    rows = [
        (sign.caption(), " / ".join(sign.levels), exact(cost), f"{bits:.3f}")
        for sign, bits, cost in result.next[:_MOST_CHECKS]
        if bits
    ]
    return [
        Facts([pair for pair in pairs if pair[1]], f"Check next: {first.caption()}"),
        Table("The best checks", ("Sign", "Answers", "Minutes", "Tells (bits)"), rows, (2, 3)),
    ]


def _what_to_do(result: Result) -> list[Block]:
    pairs: list[tuple[str, Text]] = []
    if result.leader and result.leader.remedy:
        pairs.append((result.leader.caption(), result.leader.remedy))
    chosen = result.action.diagnosis if result.action else None
    if chosen and chosen is not result.leader and chosen.remedy:
        pairs.append((chosen.caption(), chosen.remedy))
    course = wording.action_text(result)
    if course and not result.stop:
        course = f"If you must stop now: {course.removeprefix('Best course: ')}"
    return [*([Paragraph(course)] if course else []), *([Facts(pairs, "Remedy")] if pairs else [])]


def _losses(result: Result) -> list[Block]:
    rows = [(action.diagnosis.caption(), figure(action.loss)) for action in result.actions]
    return [Table("Expected losses", ("Treat it as", "Loss"), rows, (1,))] if rows else []
