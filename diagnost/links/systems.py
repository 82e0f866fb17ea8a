"""Fault trees, block diagrams and logic models among the other studies."""

import math
from functools import partial
from typing import TYPE_CHECKING

from diagnost.document.blocks import Block, Bullets, Span, Text, anchor_of
from diagnost.errors import InputError
from diagnost.links.contract import Link
from diagnost.methods.editor import Call, Command, Done, Question
from diagnost.methods.stored import Ref, Study
from diagnost.methods.system.failures import Failure, Lognormal, Normal, Rate, Repairable, Weibull
from diagnost.methods.system.model import System
from diagnost.store.model import KnowledgeBase
from diagnost.text import choose

if TYPE_CHECKING:
    from diagnost.methods.life.model import Life

_MOST_CHOICES = 300


def _follow(base: KnowledgeBase, study: Study) -> Study:
    if not isinstance(study, System) or not any(item.life for item in study.items):
        return study
    lives = {item.life.study for item in study.items if item.life and item.can_fail}
    failures = {life: _failure_from(base.find(life), study.unit) for life in sorted(lives)}
    items = tuple(
        item.model_copy(update={"failure": failures.get(item.life.study)}) if item.life else item
        for item in study.items
    )
    return study.model_copy(update={"items": items})


def _failure_from(life: Study | None, unit: str) -> Failure | None:
    """The life study's curve in this unit of time, or a repaired machine's MTBF and MTTR."""
    from diagnost.methods.life.fitting import fitted_curve
    from diagnost.methods.life.model import Life

    if not isinstance(life, Life):
        return None
    try:
        factor = _conversion(life.unit, unit)
        if life.repairable and (repairable := _repairable(life, factor)):
            return repairable
        curve = fitted_curve(life)
        found = {name: float(value) for name, value in curve.parameters().items()}
        if curve.family == "exponential":
            return Rate.checked(rate=found["rate"] / factor)
        if curve.family == "normal":
            return Normal.checked(mean=found["mean"] * factor, sd=found["sd"] * factor)
        if curve.family == "lognormal":
            return Lognormal.checked(median=math.exp(found["mu"]) * factor, sigma=found["sigma"])
        return Weibull.checked(
            shape=found["shape"], scale=found["scale"] * factor, threshold=curve.threshold * factor
        )
    except InputError as error:
        raise error.within(f'life study "{life.caption()}"') from None


def _repairable(life: "Life", factor: float) -> Repairable | None:
    from diagnost.methods.life.repairable import upkeep

    log = upkeep(life.log, life.confidence)
    if log.mttr is None:
        return None
    return Repairable.checked(mtbf=log.mtbf.value * factor, mttr=log.mttr * factor)


def _conversion(given: str, wanted: str) -> float:
    from diagnost.methods.sheets.ages import conversion

    if (factor := conversion(given, wanted) if given and wanted else 1.0) is None:
        raise InputError(
            f'its ages are in "{given}", but this study counts in "{wanted}".',
            advice="Give both the same unit.",
        )
    return factor


def life_sources(base: KnowledgeBase, study: Study) -> list[Block]:
    """Which figures come from which life study."""
    lines: list[Text] = [
        (f"{item.caption()}: ", Span(life.caption(), link=anchor_of(life.id)))
        for item in (study.items if isinstance(study, System) else ())
        if item.life and item.can_fail and (life := base.find(item.life.study))
    ]
    return [Bullets(lines, "Figures from life data")] if lines else []


def _offers(base: KnowledgeBase, study: Study) -> list[Command[KnowledgeBase]]:
    if study.kind == "logic":
        from diagnost.links.guided_tests import diagnosis_offers

        return diagnosis_offers(base, study)
    offers = _life_offers(base, study) if isinstance(study, System) else []
    if study.kind in ("fmea", "fault_tree"):
        from diagnost.links.tree_drafts import draft_offers

        offers += draft_offers(base, study)
    return offers


def _life_offers(base: KnowledgeBase, study: System) -> list[Command[KnowledgeBase]]:
    leaves = [item for item in study.items if item.can_fail and item.name]
    if not leaves:
        return []
    names = [item.name for item in leaves]
    label = "Which event" if study.kind == "fault_tree" else "Which part"
    ask = [Question("name", label, choices=names if len(names) <= _MOST_CHOICES else ())]

    def link(life: Study, call: Call) -> Done[KnowledgeBase]:
        item = leaves[choose(call.answers["name"], names, "line")]
        _failure_from(life, study.unit)  # A life study without a result is refused now.
        linked = item.edited(life=Ref(study=life.id), failure=None)
        items = tuple(linked if each is item else each for each in study.items)
        message = f'"{item.name}" now follows "{life.caption()}".'
        return Done(base.with_study(study.edited(items=items)), message)

    hint = "It follows the life study from then on. Typing a figure ends the link."
    return [
        Command(f"Use life data: {life.caption()}", partial(link, life), ask, hint)
        for life in base.studies
        if life.kind == "life"
    ]


LINK = Link(follow=_follow, describe=life_sources, offers=_offers)
