"""What deserves a second look in a ranking."""

from datetime import date

from diagnost.document.phrases import figure, p_value
from diagnost.methods.findings import Finding, Level
from diagnost.methods.ranking.analysis import analyse
from diagnost.methods.ranking.model import Expert, Ranking


def review(study: Ranking, today: date) -> list[Finding]:
    result = analyse(study)
    findings = []

    def about(expert: Expert, level: Level, rule: str, message: str) -> None:
        findings.append(Finding(level, rule, expert.caption(), message))

    if not result.test.agreed:
        evidence = f"W = {figure(result.plain.w, 2)}, {p_value(result.test.p)}"
        message = f"The experts' agreement is not significant ({evidence}). Hold another round."
        findings.append(Finding("warning", "no-consensus", study.caption(), message))
    if obstacle := result.competence.obstacle:
        message = f"No weights are used: {obstacle}."
        findings.append(Finding("warning", "weights-unused", study.caption(), message))
    for expert in result.left_out:
        about(expert, "warning", "expert-left-out", "Answers are missing, so none are counted.")
    for each in result.experts:
        if each.reversed:
            message = f"Probably ranked the wrong way round (ρ = {figure(each.rho, 2)})."
            about(each.expert, "warning", "reversed-ranks", message)
        elif len(set(each.expert.answers.values())) == 1 and each.rho is None:
            about(each.expert, "note", "all-tied", "Ties everything, which adds no information.")
    return findings
