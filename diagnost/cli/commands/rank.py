from diagnost.cli.app import Full, Json, file_command
from diagnost.cli.inputs import Input
from diagnost.cli.output import print_json, print_result


@file_command("rank", flags=["scores"])
def rank(source: Input, as_json: Json = False, full: Full = False) -> None:
    """Find which factors the experts put first, and whether they agree."""
    from diagnost.methods.ranking.analysis import analyse
    from diagnost.methods.ranking.model import Ranking

    base, study = source.study(Ranking)
    with source.blamed():
        # A knowledge base says how it is meant, but a flag may overrule it for one run.
        if source.settings.get("scores") == "yes":
            study = study.edited(scale="scores")
        if "blanks" in source.settings:
            study = study.edited(blanks=source.settings["blanks"].lower())
        if not as_json:
            print_result(base, study, full=full)
            return
        result = analyse(study)
    factors = [
        {"name": each.factor.caption()} | {k: v for k, v in vars(each).items() if k != "factor"}
        for each in result.factors
    ]
    experts = [
        {"name": each.expert.caption()} | {k: v for k, v in vars(each).items() if k != "expert"}
        for each in result.experts
    ]
    print_json(
        {"w": result.plain.w, **vars(result.test), "agreed": result.test.agreed}
        | {
            "s": result.plain.s,
            "scale": study.scale,
            "factors": factors,
            "leading": [factor.caption() for factor in result.leading],
            "experts": experts,
            "left_out": [expert.caption() for expert in result.left_out],
            "raw_rho": result.raw_rho,
            "weighted_w": result.weighted.w if result.weighted else None,
            "assessors_w": result.competence.assessors_w,
        }
    )
