"""The road from opinion to a model: ranking → screening → factorial."""

from diagnost.document.phrases import listed
from diagnost.errors import Incomplete
from diagnost.links.contract import Link
from diagnost.methods.editor import Call, Command, Done
from diagnost.methods.experiment.model import Experiment, Factor
from diagnost.methods.factorial.model import Factorial
from diagnost.methods.ranking.model import Ranking
from diagnost.methods.screening.model import Screening
from diagnost.methods.stored import Study
from diagnost.store.model import KnowledgeBase


def leading_factors(study: Study) -> list[Factor]:
    """Those that deserve the next experiment, which takes at least two."""
    if isinstance(study, Ranking):
        return _ranked_first(study)
    assert isinstance(study, Screening)
    return _survivors(study)


def _ranked_first(study: Ranking) -> list[Factor]:
    from diagnost.methods.ranking.analysis import analyse

    result = analyse(study)
    if not result.test.agreed:
        raise Incomplete(
            "the experts do not agree, so no factors lead.", advice="Hold another round first."
        )
    first = result.factors[: max(2, len(result.leading))]
    return [Factor(id=each.factor.id, name=each.factor.name) for each in first]


def _survivors(study: Screening) -> list[Factor]:
    from diagnost.methods.screening.analysis import analyse

    result = analyse(study)
    if not result.survivors and not result.possible:
        raise Incomplete(
            "no factor stands out, so there is none to carry on.",
            advice="Add runs, or set the levels further apart.",
        )
    columns = result.survivors
    if len(columns) < 2:
        columns = list(dict.fromkeys([*columns, *(j for e in result.possible for j in e.term)]))
    if len(columns) < 2:
        columns += [j for each in result.scatter for j in each.term if j not in columns][:1]
    return [study.factors[j] for j in sorted(columns)]


def next_study(base: KnowledgeBase, study: Study) -> Experiment:
    model = Screening if isinstance(study, Ranking) else Factorial
    kind = model.model_fields["kind"].default
    about = study.question if isinstance(study, Ranking) else getattr(study, "response", "")
    return model(
        id=base.unused_id(kind),
        title=f"{kind.capitalize()}: {about}" if about else kind.capitalize(),
        note=f'Its factors are those that lead in "{study.caption()}".',
        response=study.response if isinstance(study, Screening) else "",
        factors=tuple(leading_factors(study)),
    )


def _offers(base: KnowledgeBase, study: Study) -> list[Command[KnowledgeBase]]:
    def run(call: Call) -> Done[KnowledgeBase]:
        new = next_study(base, study)
        names = listed((factor.name for factor in new.factors), most=4)
        return Done(base.with_study(new), f"Carried over {names}.", show=new.id)

    if isinstance(study, Ranking):
        return [Command("Screen the leaders", run, hint="A new screening of the leading factors.")]
    return [Command("Model the survivors", run, hint="A new factorial of the factors found.")]


LINK = Link(offers=_offers)
