"""Confirmed cases → a Pareto chart → an Ishikawa diagram → an expert ranking or FMEA rows."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from diagnost.document.blocks import Block, Paragraph, Span, anchor_of
from diagnost.document.phrases import counted
from diagnost.errors import InputError
from diagnost.links.contract import Link
from diagnost.methods.diagnosis.model import DiagnosisStudy
from diagnost.methods.editor import Call, Command, Done, Question
from diagnost.methods.fmea.model import Fmea, Row
from diagnost.methods.ishikawa.model import Ishikawa
from diagnost.methods.pareto.model import Category, Pareto
from diagnost.methods.ranking.model import RankedFactor, Ranking
from diagnost.methods.stored import Ref, Study, new_id
from diagnost.store.model import KnowledgeBase
from diagnost.text import folded

Offer = Command[KnowledgeBase]
_NEW_FMEA = "a new FMEA"
_ALL, _MARKED = "all that are not ruled out", "dominant and confirmed"


def _source(base: KnowledgeBase, study: Study) -> DiagnosisStudy | None:
    source = base.find(study.cases.study) if isinstance(study, Pareto) and study.cases else None
    return source if isinstance(source, DiagnosisStudy) else None


def _follow(base: KnowledgeBase, study: Study) -> Study:
    if not isinstance(study, Pareto) or (source := _source(base, study)) is None:
        return study
    # The link is dropped from the copy, so that following it twice cannot count twice.
    categories = (*_counts(study, source), *study.categories)
    return study.model_copy(update={"cases": None, "categories": categories})


def _counts(study: Pareto, source: DiagnosisStudy) -> list[Category]:
    from diagnost.methods.pareto.analysis import spelling_key
    from diagnost.methods.pareto.tally import Record, tallied

    diagnoses = {diagnosis.id: diagnosis for diagnosis in source.diagnoses}
    prices = {spelling_key(each.name): each.unit_cost for each in study.categories}
    records = []
    for case in source.confirmed():
        found = diagnoses.get(case.diagnosis or "")
        if found and found.no_fault:
            continue
        name = found.caption() if found else case.other or "Other"
        price = prices.get(spelling_key(name))
        price = found.repair_cost if found and price is None else price
        after = bool(study.changed_on and case.when and case.when >= study.changed_on)
        records.append(Record(name, None if after else 1, 1 if after else None, price))
    if any(record.count_after for record in records):
        records = [replace(record, count_after=record.count_after or 0) for record in records]
    return [each.edited(id=f"cases.{each.id}") for each in tallied(records)[0]]


def _describe(base: KnowledgeBase, study: Study) -> list[Block]:
    if not isinstance(study, Pareto) or (source := _source(base, study)) is None:
        return []
    cases = source.confirmed()
    sound = {diagnosis.id for diagnosis in source.diagnoses if diagnosis.no_fault}
    faults = [case for case in cases if case.diagnosis not in sound]
    rest = "."
    if left := len(source.cases) - len(faults):
        rest += f" Left out: {left:,} withdrawn or with no fault."
    if study.changed_on:
        undated = sum(case.when is None for case in faults)
        rest += f" Those from {study.changed_on} on count as after the change"
        rest += f", and {undated:,} without a date as before." if undated else "."
    name = Span(source.caption(), link=anchor_of(source.id))
    return [
        Paragraph((f"Counts {counted(len(faults), 'confirmed case')} of ", name, rest), "muted")
    ]


def _offers(base: KnowledgeBase, study: Study) -> list[Offer]:
    if isinstance(study, DiagnosisStudy):
        return [_chart_cases(base, study)]
    if isinstance(study, Pareto):
        return [*_link_cases(base, study), *_seek_causes(base, study)]
    if isinstance(study, Ishikawa):
        return [_to_ranking(base, study), _to_fmea(base, study)]
    return []


def _chart_cases(base: KnowledgeBase, source: DiagnosisStudy) -> Offer:
    def run(_: Call) -> Done[KnowledgeBase]:
        link = Ref(study=source.id)
        if chart := next((each for each in base.all_of(Pareto) if each.cases == link), None):
            return Done(base, "This chart already counts the cases.", show=chart.id)
        if not source.confirmed():
            raise InputError("no case is confirmed yet.", advice="Finish a diagnosis first.")
        title = f"Confirmed faults: {source.caption()}"
        chart = Pareto(id=base.unused_id("pareto"), title=title, cases=link)
        return Done(base.with_study(chart), "The chart follows each new case.", show=chart.id)

    return Command("Pareto of cases", run, hint="Which faults are found most often?")


def _by_label(studies: Sequence[Study]) -> dict[str, Study]:
    titles = Counter([_NEW_FMEA, *(study.caption() for study in studies)])
    return {s.caption() + f" ({s.id})" * (titles[s.caption()] > 1): s for s in studies}


def _link_cases(base: KnowledgeBase, study: Pareto) -> list[Offer]:
    sources = _by_label(base.all_of(DiagnosisStudy))

    def link(call: Call) -> Done[KnowledgeBase]:
        source = sources[call.answers["study"]]
        linked = study.edited(cases=Ref(study=source.id))
        return Done(base.with_study(linked), f'It now counts the cases of "{source.caption()}".')

    def freeze(_: Call) -> Done[KnowledgeBase]:
        source = _source(base, study)
        counts = (
            [each.edited(id=new_id("category")) for each in _counts(study, source)]
            if source
            else []
        )
        frozen = study.edited(cases=None, changed_on=None, categories=(*counts, *study.categories))
        return Done(base.with_study(frozen), "The counts are now part of the tally.")

    if study.cases:
        return [Command("Freeze counts", freeze, hint="Keep today's counts, and stop following.")]
    if not sources:
        return []
    which = Question("study", "Diagnosis study", next(iter(sources)), choices=list(sources))
    return [Command("Count cases", link, [which], "Add a diagnosis study's confirmed cases.")]


def _seek_causes(base: KnowledgeBase, study: Pareto) -> list[Offer]:
    from diagnost.methods.pareto.analysis import analyse

    def run(call: Call) -> Done[KnowledgeBase]:
        effect = call.answers["effect"]
        diagram = Ishikawa(id=base.unused_id("ishikawa"), title=f"Causes: {effect}", effect=effect)
        return Done(base.with_study(diagram), "Now collect its possible causes.", show=diagram.id)

    followed = _follow(base, study)
    assert isinstance(followed, Pareto)
    try:
        names = [category.name for category in analyse(followed).categories[:20]]
    except InputError:
        return []
    which = Question("effect", "Defect", names[0], choices=names)
    return [Command("Seek causes", run, [which], "Start an Ishikawa diagram for a defect.")]


def _chosen_causes(study: Ishikawa, call: Call) -> list[str]:
    from diagnost.methods.ishikawa.analysis import analyse, full_name

    result = analyse(study)
    marked = {path[-1].id for path in (*result.dominant, *result.confirmed)}
    paths = result.roots
    if call.answers.get("which") == _MARKED:
        paths = [path for path in result.causes if path[-1].id in marked]
    names = {folded(full_name(path)): full_name(path) for path in paths}
    if not names:
        raise InputError("there is no such cause.", advice="Add or mark some first.")
    return list(names.values())


def _which() -> Question:
    return Question("which", "Which causes", _ALL, choices=(_ALL, _MARKED))


def _to_ranking(base: KnowledgeBase, study: Ishikawa) -> Offer:
    def run(call: Call) -> Done[KnowledgeBase]:
        names = _chosen_causes(study, call)
        if len(names) < 2:
            raise InputError("one cause cannot be ranked.", advice="Send at least two.")
        effect = study.effect or study.caption()
        ranking = Ranking(
            id=base.unused_id("ranking"),
            title=f"Ranking of causes: {effect}",
            note=f'The factors are causes from the Ishikawa diagram "{study.caption()}".',
            question=f'Which causes do most to bring about "{effect}"?',
            factors=tuple(RankedFactor(id=new_id("factor"), name=name) for name in names),
        )
        message = f"Sent {counted(len(names), 'cause')}. Now ask the experts."
        return Done(base.with_study(ranking), message, show=ranking.id)

    return Command("Rank causes", run, [_which()], "Start an expert ranking of the causes.")


def _to_fmea(base: KnowledgeBase, study: Ishikawa) -> Offer:
    worksheets = _by_label(base.all_of(Fmea))

    def run(call: Call) -> Done[KnowledgeBase]:
        fmea = worksheets.get(call.answers["fmea"])
        if not isinstance(fmea, Fmea):
            fmea = Fmea(id=base.unused_id("fmea"), title=f"FMEA: {study.effect or study.caption()}")
        mode = call.answers.get("mode", "").strip() or study.effect
        names = _chosen_causes(study, call)
        changed = _with_rows(fmea, call.answers.get("item", "").strip(), mode, names)
        added = len(changed.rows) - len(fmea.rows)
        message = f"Added {counted(added, 'row')} to rate."
        if added < len(names):
            message += f" {len(names) - added:,} stood there already."
        return Done(base.with_study(changed), message, show=fmea.id)

    targets = [*worksheets, _NEW_FMEA]
    questions = [
        Question("fmea", "Worksheet", targets[0], choices=targets),
        Question("item", "Item", hint="The part or the process step."),
        Question("mode", "Failure mode", study.effect),
        _which(),
    ]
    return Command("Causes to FMEA", run, questions, "Add an FMEA row for each cause.")


def _with_rows(fmea: Fmea, item: str, mode: str, causes: Sequence[str]) -> Fmea:
    """New causes join the rows of their failure mode, and share its effect and severity."""
    family = [
        place
        for place, row in enumerate(fmea.rows)
        if folded(row.mode) == folded(mode) and folded(item) in ("", folded(row.item))
    ]
    known = {folded(fmea.rows[place].cause) for place in family}
    end = family[-1] + 1 if family else len(fmea.rows)
    like = fmea.rows[end - 1] if family else Row(id="blank", item=item, mode=mode)
    shared = {key: getattr(like, key) for key in ("item", "function", "mode", "effect", "severity")}
    rows = [Row(id=new_id("row"), cause=c, **shared) for c in causes if folded(c) not in known]
    return fmea.edited(rows=(*fmea.rows[:end], *rows, *fmea.rows[end:]))


LINK = Link(follow=_follow, describe=_describe, offers=_offers)
