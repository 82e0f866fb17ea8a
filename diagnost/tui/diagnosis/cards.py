"""The upper half of the screen: the one thing to do now. Users' text is never markup here."""

from collections.abc import Iterable, Sequence

from textual.content import Content
from textual.style import Style

from diagnost.document.phrases import counted, figure, sentence
from diagnost.errors import InputError
from diagnost.methods.diagnosis import wording
from diagnost.methods.diagnosis.analysis import Result
from diagnost.methods.diagnosis.answers import parse_answer, question_of
from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy, Sign
from diagnost.methods.diagnosis.service import found_in
from diagnost.store.unfinished import Unfinished
from diagnost.text import one_line
from diagnost.tui.diagnosis.choices import choices_of, said
from diagnost.tui.diagnosis.reading import TypedReading
from diagnost.tui.diagnosis.visit import Advice

GOOD, WARN, BAD = "bold $text-success", "bold $text-warning", "bold $text-error"
MUTED = "$text-muted"
_GAP = Content()
_MOST_RECALLED = 10


def line(text: str, style: str = "") -> Content:
    return Content.styled(one_line(text), style) if style else Content(one_line(text))


def stacked(parts: Iterable[Content]) -> Content:
    return Content("\n").join(parts)


def safety(sign: Sign) -> list[Content]:
    label = Content.styled(" ▲ SAFETY ", f"{WARN} reverse")
    return [label + " " + line(sign.warning, WARN)] if sign.warning else []


def minutes(cost: float) -> str:
    return f"{figure(60 * cost, 2)} s" if 0 < cost < 1 else f"{figure(cost)} min"


def _keys(pairs: Sequence[tuple[str, str]], width: int) -> list[Content]:
    """Key caps with their meanings, as many to a line as fit. A click presses the key."""
    lines = [Content()]
    for key, label in pairs:
        cap = Content.styled(f" {key} ", "bold reverse $text-accent") + " " + line(label)
        cap = cap.stylize(Style.from_meta({"@click": f"app.simulate_key({key!r})"}))
        if lines[-1] and lines[-1].cell_length + 3 + cap.cell_length > width:
            lines.append(Content())
        lines[-1] += Content("   ") + cap if lines[-1] else cap
    return lines


def check_card(advice: Advice, sign: Sign, reading: TypedReading, width: int) -> Content:
    question = line(question_of(sign), "bold") + "  " + line(f"({minutes(sign.cost)})", MUTED)
    choices = choices_of(sign)
    pairs = [(choice.key, choice.label) for choice in choices if choice.key]
    pairs += [("enter", "more answers")] * (len(pairs) < len(choices))
    earlier = [said(sign, answer) for other, answer in advice.given if other is sign]
    pairs += [("s", "can't check"), ("u", "undo")]
    pairs += [("delete", f"forget my answer: {was}") for was in earlier]
    parts = [*safety(sign), question, *([line(sign.how)] if sign.how else []), _GAP]
    parts += _keys(pairs, width)
    if sign.measured:
        parts.append(_reading(sign, reading, only=not choices))
    return stacked(parts)


def _reading(sign: Sign, reading: TypedReading, *, only: bool) -> Content:
    typed, refusal = reading.text, reading.refusal
    box = Content.styled(f"{typed}_".ljust(8), "bold underline")
    entry = Content("Type the reading: " if only else "or type the reading: ") + box
    if refusal:
        return entry + " " + line(refusal, BAD)
    try:
        meaning = f"Enter takes {said(sign, parse_answer(sign, typed))}" if typed else ""
    except InputError:
        meaning = ""
    return entry + " " + line(sign.unit) + "   " + line(meaning, MUTED)


def end_card(advice: Advice, width: int) -> Content:
    result = advice.result
    if result.verdict == "conflict":
        again = [
            (str(number), f"check again: {sign.caption()}")
            for number, sign in enumerate(result.conflict[:9], 1)
        ]
        pairs = [*again, ("r", "they are right: record what I found")]
        return stacked(
            [line(f"▲ {wording.conflict_text(result)}", BAD), _GAP, *_keys(pairs, width)]
        )
    pairs = [("r", "record what I found"), *[("m", "check more")] * can_check_more(result)]
    return stacked([*_conclusion(result), *_what_to_do(result), _GAP, *_keys(pairs, width)])


def can_check_more(result: Result) -> bool:
    return bool(result.next) and result.verdict != "conflict"


def _conclusion(result: Result) -> list[Content]:
    if result.poor_fit:
        nearest = f"The nearest is {result.ranking[0].diagnosis.caption()}, but do not rely on it."
        return [line(f"! {wording.POOR_FIT}", WARN), line(nearest)]
    text = f"{wording.verdict_text(result)} {wording.stop_text(result)}"
    return [line(f"✓ {text}", GOOD) if result.verdict == "decided" else line(f"! {text}", WARN)]


def _what_to_do(result: Result) -> list[Content]:
    def remedy(label: str, diagnosis: Diagnosis | None) -> list[Content]:
        if diagnosis is None or not diagnosis.remedy:
            return []
        return [line(label, "bold") + " " + line(diagnosis.remedy)]

    if result.poor_fit:
        return remedy("If it is that:", result.ranking[0].diagnosis)
    parts = remedy("Remedy:", result.leader)
    if result.action:
        label, _, course = wording.action_text(result).partition(" course: ")
        parts.append(line(f"{label} course:", "bold") + " " + line(course))
        if result.action.diagnosis is not result.leader:
            parts += remedy("To do that:", result.action.diagnosis)
    return parts


def resume_card(earlier: Unfinished, advice: Advice, width: int) -> Content:
    count = counted(len(advice.given), "answer")
    recalled = [line(f"{s.caption()}: {said(s, a)}") for s, a in advice.given[-_MOST_RECALLED:]]
    return stacked(
        [
            line(
                f"A diagnosis was left on {earlier.when:%Y-%m-%d at %H:%M}, after {count}.", "bold"
            ),
            line("Is this the same machine?"),
            _GAP,
            *_keys([("y", "yes, go on with it"), ("n", "no, start afresh")], width),
            _GAP,
            *(each.stylize(MUTED) for each in recalled),
        ]
    )


def recorded_card(study: DiagnosisStudy, case: Case, width: int) -> Content:
    diagnosis = study.diagnosis(case.diagnosis)
    where = f" on {case.machine}" if case.machine else ""
    pairs = [("p", "service report"), ("enter", "next machine"), ("u", "take it back")]
    return stacked(
        [
            line(f"✓ Recorded{where}: {found_in(study, case).rstrip('.')}.", GOOD),
            *(
                [line("Remedy:", "bold") + " " + line(diagnosis.remedy)]
                if diagnosis and diagnosis.remedy
                else []
            ),
            line("The case is kept with this equipment, and makes the next diagnosis better."),
            _GAP,
            *_keys(pairs, width),
        ]
    )


def unready_card(need: str, width: int) -> Content:
    head = line("This study cannot guide a diagnosis yet.", "bold")
    return stacked(
        [head, line(sentence(need)), _GAP, *_keys([("f2", "build it at the desk")], width)]
    )
