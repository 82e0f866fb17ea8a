"""What a header says, in any language of knowledge/vocabulary/fmea.toml, however it is spelt."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import get_args

from diagnost.methods.fmea.model import Header, Status
from diagnost.resources import shipped_toml
from diagnost.tables.words import unaccented, word_key

_UNSPACED = "\u1100-\u11ff\u3040-\u30ff\u3400-\u9fff"
_TOKEN = re.compile(rf"[{_UNSPACED}]+|\d+|[^\W\d{_UNSPACED}]+")
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_PLURAL = re.compile(r"(?<=\w{3})\([sn]\)|(?<=[a-z]{3}) \(s\)(?= of)")
_LOOK_ALIKES = str.maketrans("оаер", "oaep")
_RATING_INITIALS = ("SR", "OR", "DR")
_LONGEST_PHRASE = 4
_LONGEST_HEADER = 200
_SHORTEST_MISSPELT = 5


@dataclass(frozen=True)
class Meaning:
    concepts: frozenset[str] = frozenset()
    known: float = 0.0
    """The share of its words that headers use."""
    letter: str = ""
    """The letter that it comes down to, as "S", "New S" and "S (1-10)" do."""
    words: int = 0


@dataclass(frozen=True)
class _Lexicon:
    whole: dict[str, str]
    """By the phrase without its spaces."""
    starts: dict[str, str]
    inner: list[tuple[re.Pattern[str], str]]
    spellings: dict[str, list[str]]
    """By first letter, which people seldom get wrong."""


def entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",")]


@cache
def phrases(table: str, name: str) -> frozenset[str]:
    """One list of knowledge/vocabulary/fmea-cells.toml, as word keys."""
    return frozenset(map(word_key, entries(shipped_toml("vocabulary/fmea-cells")[table][name])))


@lru_cache(maxsize=1024)
def status_in(text: str) -> Status | None:
    """By how the cell begins: "Closed 12/03" is done, and "40%" in progress."""
    if share := re.fullmatch(r"(\d{1,3}) ?%", text):
        return "open" if share[1] == "0" else "done" if share[1] == "100" else "in progress"
    statuses: tuple[Status, ...] = get_args(Status)
    words = word_key(text[:60]).split()
    for length in (3, 2, 1):
        for status in statuses:
            if " ".join(words[:length]) in phrases("status", status):
                return status
    return None


def title_field(label: str) -> str:
    """The field of the header that a label of a title block names, if any."""
    key = word_key(label[:_LONGEST_HEADER].replace("(s)", ""))
    return next((name for name in Header.model_fields if key in phrases("title", name)), "")


@cache
def _lexicon() -> _Lexicon:
    lexicon = _Lexicon({}, {}, [], {})
    for concept, text in shipped_toml("vocabulary/fmea")["words"].items():
        for entry in entries(text):
            key = word_key(entry).replace(" ", "")
            if entry.startswith("*"):
                lexicon.inner.append((re.compile(key + "$" * (entry[-1] != "*")), concept))
            else:
                (lexicon.starts if entry.endswith("*") else lexicon.whole).setdefault(key, concept)
    longer = [key for key in lexicon.whole if len(key) > _SHORTEST_MISSPELT]
    for word in (*entries(shipped_toml("vocabulary/fmea")["spelling"]["words"]), *longer):
        lexicon.spellings.setdefault(word[0], []).append(word)
    return lexicon


def upright(text: str) -> str:
    """A header on one line, with words that were spelt downwards or hyphenated put together."""
    text = re.sub(r"(?<=[^\W\d])[-\u00ad]\s*\n\s*(?=[a-zа-яß-ÿ])|\u00ad", "", text)
    spelt_out = r"(?<!\S)[^\W\d](?:(?:\r?\n| )[^\W\d](?!\S)){2,}"
    return " ".join(re.sub(spelt_out, lambda m: "".join(m[0].split()), text).split())


@lru_cache(maxsize=20_000)
def meaning(text: str) -> Meaning:
    if len(text) > _LONGEST_HEADER * 2:
        return Meaning()
    if text in _RATING_INITIALS:
        return Meaning(frozenset({"rating"}), 1.0, text[0].lower(), 1)
    tokens = _TOKEN.findall(word_key(upright(text)[:_LONGEST_HEADER]))
    words = [token for token in tokens if not token.isdigit()] + ["id"] * ("#" in text)
    found = list(_concepts(words))
    if not found:
        return Meaning()
    concepts = frozenset().union(*found) - {"filler"}
    letters = [word for word in words if len(word) == 1 and not _IS_UNSPACED.match(word)]
    bare = concepts <= {"revised", "current", "rating"} and all(found)
    prefixed = len(words) == 1 and re.fullmatch(r"[prn](sev|occ|det|rpn)", words[0])
    if prefixed or re.search(r"\w['′’]\)?$", text):
        concepts |= {"revised"}
    singular = _PLURAL.sub("", unaccented(text))
    letter = letters[0] if len(letters) == 1 and (bare or f"({letters[0]})" in singular) else ""
    known = sum(map(bool, found)) / len(found)
    return Meaning(concepts, known, letter.translate(_LOOK_ALIKES), len(found))


def _concepts(words: list[str]) -> Iterator[frozenset[str]]:
    """For each word or phrase in turn, what it means; nothing, if it is unknown."""
    whole = _lexicon().whole
    place = 0
    while place < len(words):
        for length in range(min(_LONGEST_PHRASE, len(words) - place), 1, -1):
            joined = "".join(words[place : place + length])
            if joined in whole and not _is_accident(words[place : place + length]):
                yield frozenset([whole[joined]])
                break
        else:
            length = 1
            if _IS_UNSPACED.match(words[place]):
                yield from _unspaced_concepts(words[place])
            else:
                yield _word_concepts(words[place])
        place += length


def _is_accident(words: list[str]) -> bool:
    """Whether two letters only happen to spell a word, as the "S C" of "Sev (S) C" would."""
    return len(words) == 2 and len("".join(words)) == 2


def _unspaced_concepts(text: str) -> Iterator[frozenset[str]]:
    whole = _lexicon().whole
    while text:
        length = next((n for n in range(min(len(text), 16), 0, -1) if text[:n] in whole), 0)
        yield frozenset([whole[text[:length]]] if length else [])
        text = text[length or 1 :]


@lru_cache(maxsize=20_000)
def _word_concepts(word: str) -> frozenset[str]:
    if found := _spelt_right(word):
        return found
    if len(word) == 1:
        return frozenset(["filler"])
    if match := re.fullmatch(r"(?:[prn]|new)(sev|occ|det|rpn)", word):
        return _spelt_right(match[1])
    if len(word) < _SHORTEST_MISSPELT:
        return frozenset()
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    slips = 1 if len(word) < 9 else 2
    spellings = _lexicon().spellings.get(word[0], [])
    near = process.extractOne(word, spellings, scorer=OSA.distance, score_cutoff=slips)
    return _spelt_right(near[0]) if near else _run_together(word)


def _spelt_right(word: str) -> frozenset[str]:
    lexicon = _lexicon()
    if word in lexicon.whole:
        return frozenset([lexicon.whole[word]])
    start = next((word[:n] for n in range(len(word), 2, -1) if word[:n] in lexicon.starts), "")
    inner = [concept for pattern, concept in lexicon.inner if pattern.search(word)]
    return frozenset([lexicon.starts[start], *inner] if start else inner)


def _run_together(word: str) -> frozenset[str]:
    """'failurecause', from a program that dropped the spaces."""
    whole = _lexicon().whole
    for cut in range(len(word) - 3, 2, -1) if len(word) < 40 else ():
        if word[:cut] in whole and (rest := _spelt_right(word[cut:]) or _run_together(word[cut:])):
            return rest | {whole[word[:cut]]}
    return frozenset()
