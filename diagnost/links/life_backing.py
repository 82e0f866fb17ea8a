"""What a life study says of an FMEA row: the share that fails within the design life."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from diagnost.document.phrases import exact, figure, percent
from diagnost.errors import InputError
from diagnost.links.occurrence import rating_for_rate
from diagnost.links.proposals import Proposal
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.life.model import Life
from diagnost.methods.stored import Study
from diagnost.store.model import KnowledgeBase


@dataclass(frozen=True)
class Evidence:
    life: Life
    share: float | None = None
    rating: int | None = None
    within: str = ""
    """The design life, in words."""
    obstacle: str = ""
    """Why there is no rating."""

    @property
    def key(self) -> str:
        """A declined proposal comes up again only if the data lead to another rating."""
        return f"life:{self.life.id}:{self.rating}"

    def sentence(self) -> str:
        if self.share is None:
            return f'"{self.life.caption()}" gives no rating: {self.obstacle}'
        said = f'By "{self.life.caption()}", {percent(self.share)} fail within {self.within}'
        mixed = not self.life.group and len({record.group for record in self.life.records}) > 1
        return f"{said}, with its groups mixed as they are there." if mixed else f"{said}."


@dataclass(frozen=True)
class Backing:
    fmea: Fmea
    row: Row
    evidence: Evidence

    @property
    def is_declined(self) -> bool:
        return self.evidence.key in self.row.declined

    @property
    def is_open(self) -> bool:
        return self.evidence.rating not in (None, self.row.occurrence) and not self.is_declined


def hours_per_age(life: Life) -> float | None:
    """None if its ages are not times. Ages without a unit are taken to be hours."""
    from diagnost.methods.sheets.ages import hours_in

    return hours_in(life.unit or "h")


def design_age(fmea: Fmea, life: Life) -> tuple[float, str] | None:
    """The design life in the life study's unit, and in words. The study's own comes first."""
    if life.design_life:
        return life.design_life, f"{exact(life.design_life)} {life.unit}".strip()
    hours, each = fmea.service.design_life, hours_per_age(life)
    if not hours or not each:
        return None
    converted = f" ({figure(hours / each)} {life.unit}, running all the time)" if each > 1 else ""
    assumed = "" if life.unit else " (its ages are taken to be hours)"
    return hours / each, f"{exact(hours)} h{converted}{assumed}"


def evidence_of(fmea: Fmea, life: Life) -> Evidence:
    from diagnost.methods.life.fitting import fitted_curve

    if (design := design_age(fmea, life)) is None:
        unit = "" if hours_per_age(life) else f" in {life.unit}"
        return Evidence(life, obstacle=f"the design life{unit} is not given.")
    try:
        share = float(fitted_curve(life).failed_by(design[0]))
    except InputError as error:
        return Evidence(life, within=design[1], obstacle=error.problem)
    rating = rating_for_rate(fmea.scales, share)
    obstacle = "" if rating else "the steps of the occurrence scale have no rates."
    return Evidence(life, share, rating, design[1], obstacle)


def backings(base: KnowledgeBase, study: Study) -> Iterator[Backing]:
    """The rows of this FMEA that have a life study, or the rows that have this life study."""
    for fmea in [study] if isinstance(study, Fmea) else base.all_of(Fmea):
        known: dict[str, Evidence] = {}
        for row in fmea.rows:
            life = base.find(row.life.study) if row.life else None
            if isinstance(life, Life) and study.id in (fmea.id, life.id):
                if life.id not in known:
                    known[life.id] = evidence_of(fmea, life)
                yield Backing(fmea, row, known[life.id])


def with_row(base: KnowledgeBase, fmea: Fmea, row: Row, **changes: object) -> KnowledgeBase:
    rows = tuple(each.edited(**changes) if each.id == row.id else each for each in fmea.rows)
    return base.with_study(fmea.edited(rows=rows))


def life_proposals(base: KnowledgeBase, study: Study) -> list[Proposal]:
    return [_proposal(base, backing) for backing in backings(base, study) if backing.is_open]


def _proposal(base: KnowledgeBase, backing: Backing) -> Proposal:
    row, evidence = backing.row, backing.evidence
    edit = partial(with_row, base, backing.fmea, row)
    return Proposal(
        f"life-{row.id}",
        "occurrence-from-life",
        row.caption(),
        evidence.sentence(),
        f"occurrence {row.occurrence or 'unrated'} → {evidence.rating}",
        partial(edit, occurrence=evidence.rating),
        partial(edit, declined=(*row.declined, evidence.key)),
        row.id,
    )
