"""Rounds as the user types them: "2, 3", "Oil*Spring"."""

import re
from collections.abc import Sequence

from diagnost.errors import InputError
from diagnost.methods.screening.model import Round, Screening
from diagnost.methods.stored import free_id
from diagnost.text import choose, folded


def with_round(study: Screening, terms: Sequence[Sequence[int]]) -> Screening:
    if not 1 <= len(terms) <= 3 or any(len(term) > 2 for term in terms):
        raise InputError(
            "a round takes one to three terms: factors, or interactions of two.",
            advice="Write them by number or name, like 2, 3 or 2*3.",
        )
    ids = tuple(tuple(study.factors[j].id for j in term) for term in terms)
    taken = {each.id for each in study.rounds}
    new = Round(id=free_id(f"round{len(taken) + 1}", taken), terms=ids)
    return study.edited(rounds=(*study.rounds, new))


def typed_terms(study: Screening, text: str) -> list[tuple[int, ...]]:
    """A name may itself hold a comma, so names give way to numbers before the text is split."""
    names = {folded(n): j for j, f in enumerate(study.factors) for n in (f.name, f.label) if n}
    known = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    whole = rf"(?:^|(?<=[,;*×]))\s*({known})\s*(?=$|[,;*×])"
    numbered = re.sub(whole, lambda m: str(names[m[1]] + 1), folded(text)) if names else text
    parts = [re.split("[*×]", part) for part in re.split("[,;]", numbered) if part.strip()]
    terms = [tuple(sorted({_column(study, name.strip()) for name in part})) for part in parts]
    return list(dict.fromkeys(terms))


def _column(study: Screening, name: str) -> int:
    number = name.removeprefix("x")
    if number.isdecimal() and len(number) < 5 and 1 <= int(number) <= len(study.factors):
        return int(number) - 1
    return choose(name, [factor.name for factor in study.factors], "factor")


def rounds_text(study: Screening) -> dict[str, str]:
    """For a sheet's settings, in the form that `typed_terms` reads."""
    label = {factor.id: factor.label for factor in study.factors}
    texts = (
        "; ".join("*".join(label[i] for i in ids) for ids in each.terms if label.keys() >= set(ids))
        for each in study.rounds
    )
    return {f"round {number}": text for number, text in enumerate(filter(None, texts), 1)}
