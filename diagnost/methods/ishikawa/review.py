"""What an Ishikawa diagram still lacks."""

from collections.abc import Iterator
from datetime import date

from diagnost.document.phrases import listed
from diagnost.methods.findings import Finding, Level
from diagnost.methods.ishikawa.analysis import Standing, analyse, full_name, is_ruled_out
from diagnost.methods.ishikawa.model import Ishikawa
from diagnost.text import folded

_FEW = 5


def review(study: Ishikawa, today: date) -> list[Finding]:
    result = analyse(study)
    whole = [
        Finding(level, rule, study.caption(), text) for level, rule, text in _whole(study, result)
    ]
    return [*whole, *_each_cause(result)]


def _whole(study: Ishikawa, result: Standing) -> Iterator[tuple[Level, str, str]]:
    if not study.effect:
        yield "warning", "no-effect", "The effect is not named."
    if empty := [branch.caption() for branch in study.branches if not branch.causes]:
        yield "note", "empty-branch", f"Nothing stands under {listed(empty)}. Ask, or remove it."
    if not result.dominant and not result.confirmed:
        yield "note", "none-dominant", "No cause that is still possible is marked as dominant."
    if len(result.to_check) > max(_FEW, len(result.causes) / 2):
        yield (
            "note",
            "many-dominant",
            "Most causes are dominant. An expert ranking would sort them.",
        )


def _each_cause(result: Standing) -> Iterator[Finding]:
    seen = set()
    for path in result.causes:
        cause, where = path[-1], full_name(path)
        if cause.status == "confirmed" and is_ruled_out(path):
            message = "It is confirmed, but what it hangs from is ruled out."
            yield Finding("warning", "contradiction", where, message, cause.id)
        if cause.status != "open" and not cause.evidence:
            message = f"It is {cause.status}, but no evidence is given."
            yield Finding("warning", "no-evidence", where, message, cause.id)
        if (key := (path[-2].id, folded(cause.name))) in seen:
            message = f'It stands twice under "{path[-2].caption()}".'
            yield Finding("note", "repeated-cause", where, message, cause.id)
        seen.add(key)
