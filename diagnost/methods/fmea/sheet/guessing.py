"""The roles that a column's label allows, given what its cells hold."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from diagnost.methods.fmea.sheet.evidence import Holds
from diagnost.methods.fmea.sheet.labels import Label
from diagnost.methods.fmea.sheet.roles import RATINGS
from diagnost.methods.fmea.sheet.vocabulary import Meaning, meaning
from diagnost.resources import shipped_toml

_FROM_GROUP = frozenset({"recommended", "taken", "control", "current"})
_SAID_OF_A_GROUP = frozenset({"rating", "description", "date", "current", "revised", "risk"})
"""Words that say too little without the header over them: "Score", "Before", "After"."""
_IN_FIGURES = {
    "effect": "severity",
    "cause": "occurrence",
    "control": "detection",
    "catching": "detection",
}
"""What a header of words means over a column of ratings."""
_NOT_A_RATING = frozenset({"control", "method", "action", "prevention", "recommended", "taken"})
_FOR_NUMBERS = ("item", "due", "closed", "characteristic")
_TELLING = frozenset({*RATINGS, "rpn", "mode", "effect", "cause", "control", "action"})
_EXPLANATION = re.compile(r"[:(（?]| [-–—=] ")
_SECOND_SUBJECT = re.compile(r"[/&,+]| and ")
_LAST_RESORT = 100


@cache
def _rules() -> list[tuple[str, frozenset[str]]]:
    rules = (rule.split(":") for rule in shipped_toml("vocabulary/fmea")["rules"]["words"])
    return [(role, frozenset(concepts.split())) for role, concepts in rules]


def _meaning_of(text: str) -> Meaning:
    """By the header's opening words, where an explanation or a second subject follows them."""
    whole = meaning(text)
    lead, *rest = _EXPLANATION.split(text.replace("(s)", ""), maxsplit=1)
    head, tail = meaning(lead), meaning("".join(rest))
    explained = tail.words > 3 or (tail.words and tail.known < 1)
    if explained and head.known == 1 and (head.concepts & _TELLING or head.letter):
        return replace(head, concepts=head.concepts | (whole.concepts & {"prevention"}))
    first = meaning(_SECOND_SUBJECT.split(text)[0]).concepts
    if "action" in first and first != whole.concepts:
        return replace(whole, concepts=whole.concepts - ({"owner", "due", "status"} - first))
    return whole


def concepts_of(label: Label) -> frozenset[str]:
    own, group = _meaning_of(label.text), meaning(label.group)
    if own.concepts - _SAID_OF_A_GROUP or own.letter:
        wanted = (
            _FROM_GROUP
            if own.concepts <= _FROM_GROUP | {"prevention", "detection", "action"}
            else ()
        )
        return own.concepts | group.concepts.intersection(wanted)
    return (
        meaning(f"{label.group} {label.text}").concepts
        if own.known == 1 or not label.text
        else own.concepts
    )


def is_revised(label: Label) -> bool:
    own = _meaning_of(label.text).concepts
    return "revised" in own or "taken" in own or "revised" in meaning(label.group).concepts


def figure_role(label: Label, kind: Holds) -> tuple[str, int] | None:
    """A rating or the RPN, with how doubtful that is: 0 is certain."""
    concepts, own = concepts_of(label), _meaning_of(label.text)
    aspects = [aspect for aspect in RATINGS if aspect in concepts]
    if kind == "triples":
        return ("ratings", 0) if len(aspects) == 3 or not concepts - {"rating"} else None
    if "rpn" in concepts or len(aspects) == 3 or aspects == ["severity", "occurrence"]:
        return ("rpn", 0) if kind != "text" or "rpn" in concepts else None
    if kind == "fractions" or (concepts & {"measurement", "remark", "date"} and kind != "ratings"):
        return None
    if not aspects:
        return (role, 2) if kind == "ratings" and (role := _implied_rating(label)) else None
    if kind == "numbers" and own.concepts.isdisjoint(RATINGS) and "risk" in own.concepts:
        return None
    if kind == "ratings" or (kind == "numbers" and "id" not in concepts):
        return aspects[-1], int(kind == "numbers")
    worded = own.concepts if own.letter else concepts
    if worded & _NOT_A_RATING or "description" in concepts:
        return None
    if kind == "text" and (aspects[-1] == "detection" or concepts & {"effect", "cause", "mode"}):
        return None
    return aspects[-1], {"nothing": 1, "grades": 3}.get(kind, 4)


def _implied_rating(label: Label) -> str | None:
    """Of a column of ratings whose own header names none."""
    concepts = concepts_of(label)
    over = [aspect for aspect in RATINGS if aspect in meaning(label.group).concepts]
    if len(over) == 1 and not _meaning_of(label.text).letter:
        return over[0]
    if {"failure", "measurement"} <= concepts:
        return "occurrence"
    named = (role for concept, role in _IN_FIGURES.items() if concept in concepts)
    return None if "id" in concepts else next(named, None)


def lettered_roles(
    labels: Mapping[int, Label], kinds: Mapping[int, Holds], named: set[str]
) -> dict[int, str]:
    """Columns headed by one letter, where the letters and the `named` ratings make a known set."""
    letters = {
        column: letter
        for column, label in labels.items()
        if (letter := _meaning_of(label.text).letter) and kinds[column] not in ("text", "fractions")
    }
    fitting = [
        each
        for each in shipped_toml("vocabulary/fmea")["letters"]["sets"]
        if all(a in letters.values() or b in named for a, b in zip(each, RATINGS, strict=False))
    ]
    best = max(fitting, key=lambda each: len(set(each) & set(letters.values())), default="sod")
    return {column: RATINGS[best.index(each)] for column, each in letters.items() if each in best}


def word_roles(label: Label, kind: Holds) -> list[tuple[str, int]]:
    """The roles of a column of words, best first, each with its rank among all the rules."""
    concepts, own = concepts_of(label), _meaning_of(label.text)
    numbered = "id" in concepts and "name" not in concepts and own.words <= 3
    if numbered or (
        concepts & {"measurement", "priority", "rpn"} and not concepts & {"due", "action"}
    ):
        return []
    if "remark" in concepts and own.words <= 2:
        return []
    roles = [(role, rank) for rank, (role, needs) in enumerate(_rules()) if needs <= concepts]
    if kind in ("ratings", "numbers", "fractions", "triples"):
        return [
            (role, rank + _LAST_RESORT)
            for role, rank in roles
            if role in _FOR_NUMBERS or concepts == {role}
        ]
    if kind == "grades" and concepts & {"risk", "rating"}:
        return []
    doubt = _LAST_RESORT * (own.known < 0.4) + _LAST_RESORT // 2 * (kind == "nothing")
    aside = _LAST_RESORT * ("other_level" in concepts and not concepts & {"effect", "cause"})
    return [(role, rank + doubt + aside) for role, rank in roles]
