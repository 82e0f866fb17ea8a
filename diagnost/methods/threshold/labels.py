"""Which machines are sound and which faulty, from labels as people write them."""

from collections.abc import Mapping
from functools import cache

from diagnost.document.phrases import listed
from diagnost.errors import InputError
from diagnost.methods.threshold.model import STATES, State
from diagnost.resources import shipped_toml
from diagnost.tables.table import Column
from diagnost.tables.values import is_missing, yes_or_no
from diagnost.tables.words import word_key
from diagnost.text import choose, did_you_mean, folded

_OPPOSITE: dict[State, State] = {"sound": "faulty", "faulty": "sound"}
_NEGATIONS = ("not", "non", "no", "nicht", "не")


def words(name: str) -> list[str]:
    found: list[str] = shipped_toml("vocabulary/threshold")[name]
    return found


@cache
def _keys(name: str) -> frozenset[str]:
    return frozenset(word_key(word).replace(" ", "") for word in words(name))


def state_named(text: str, *, strict: bool = False) -> State | None:
    key = word_key(text)
    for state in STATES:
        known = _keys(state) if strict else _keys(state) | _keys(f"also_{state}")
        if key.replace(" ", "") in known:
            return state
    first, _, rest = key.partition(" ")
    negated = state_named(rest, strict=strict) if first in _NEGATIONS and rest else None
    return _OPPOSITE[negated] if negated else None


def state_in_header(header: str, *, strict: bool = False) -> State | None:
    """ "Sound", "Faulty gearboxes", "Is OK?"."""
    if whole := state_named(header, strict=strict):
        return whole
    parts = word_key(header).split()
    found = {state for part in parts if (state := state_named(part, strict=strict))}
    if len(found) != 1:
        return None
    return _OPPOSITE[found.pop()] if set(parts) & set(_NEGATIONS) else found.pop()


def parse_state(text: str) -> State:
    """A typed label; its first letters are enough."""
    begun = [state for state in STATES if state.startswith(folded(text))]
    return state_named(text) or (begun[0] if begun else STATES[choose(text, STATES, "state")])


def is_label(text: str) -> bool:
    return state_named(text) is not None or _flag(text) is not None


def states_of(column: Column, settings: Mapping[str, str]) -> tuple[list[State | None], str]:
    """Each row's state, and a sentence on how the labels were understood."""
    texts = column.texts()
    spelt = {folded(text): text for text in reversed(texts) if not _is_blank(text)}
    meaning = _as_told(spelt, settings, column) or _by_vocabulary(spelt, column, texts)
    said = [
        f"{listed(names, 'or', 6)} as {state}"
        for state in STATES
        if (names := sorted(f'"{spelt[key]}"' for key in meaning if meaning[key] == state))
    ]
    notice = f"Took {' and '.join(said)}, from column {column.letter}." if said else ""
    return [meaning.get(folded(text)) for text in texts], notice


def _is_blank(text: str) -> bool:
    return not text.strip() or (is_missing(text) and not is_label(text))


def _flag(text: str) -> bool | None:
    number = text.replace(",", ".").removesuffix(".0")
    return number == "1" if number in ("0", "1") else yes_or_no(text)


def _as_told(
    spelt: Mapping[str, str], settings: Mapping[str, str], column: Column
) -> dict[str, State]:
    """If one state's labels are named, all others are the other state; if both, left out."""
    names, keys = list(spelt.values()), list(spelt)
    told = {
        keys[choose(label.strip(), names, "label", where=column.place())]: state
        for state in STATES
        for label in settings.get(f"{state}_label", "").split(",")
        if label.strip()
    }
    named = set(told.values())
    return dict.fromkeys(spelt, _OPPOSITE[named.pop()]) | told if len(named) == 1 else told


def _by_vocabulary(spelt: Mapping[str, str], column: Column, texts: list[str]) -> dict[str, State]:
    yes_means = state_in_header(column.name) or "faulty"
    meaning: dict[str, State] = {}
    for key, text in spelt.items():
        if state := state_named(text):
            meaning[key] = state
        elif (flag := _flag(text)) is not None:
            meaning[key] = yes_means if flag else _OPPOSITE[yes_means]
    unknown = [key for key in spelt if key not in meaning]
    known = [spelt[key] for key in meaning]
    # Beside "normal", one other word is the fault's name, unless it is a slip of the pen.
    lone = state_named(known[0]) if len(unknown) == len(known) == 1 else None
    if lone and not did_you_mean(unknown[0], known):
        return meaning | {unknown[0]: _OPPOSITE[lone]}
    if unknown:
        row = next(i for i, text in enumerate(texts) if folded(text) in unknown)
        raise InputError(
            f'"{texts[row]}" means neither sound nor faulty.',
            where=column.place(row),
            advice=f"{did_you_mean(texts[row], [*known, *STATES])}Correct the cell, or name the "
            "label of sound machines with --set sound_label=TEXT: all others are then faulty.",
        )
    return meaning
