"""What deserves a second look in a screening."""

from datetime import date

from diagnost.document.phrases import counted
from diagnost.methods.experiment.measured import lost_runs, term_names
from diagnost.methods.findings import Finding
from diagnost.methods.screening.analysis import analyse
from diagnost.methods.screening.model import Screening


def review(study: Screening, today: date) -> list[Finding]:
    result, where = analyse(study), study.caption()
    findings = lost_runs(study)
    if result.rounds and result.proposal:
        message = f"The rounds stop short of {term_names(study, result.proposal)}."
        findings.append(Finding("warning", "rounds-unfinished", where, message))
    elif result.rounds and result.further:
        message = f"The rounds stop, but the search finds {term_names(study, result.further)} too."
        findings.append(Finding("warning", "rounds-unfinished", where, message))
    elif result.rivals:
        message = (
            f"The runs also fit {term_names(study, result.rivals[0].terms)}. "
            f"Make {counted(len(result.extra_runs), 'more run')} to tell the models apart."
        )
        findings.append(Finding("warning", "rival-models", where, message))
    if not result.model.effects:
        message = "No factor stands out from the noise. That does not prove that none matters."
        findings.append(Finding("note", "nothing-found", where, message))
    return findings
