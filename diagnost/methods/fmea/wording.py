"""How rows, risks and scale steps are put into words, alike on the screen and on paper."""

from diagnost.document.charts import Tone
from diagnost.document.phrases import MISSING, figure, percent, shortened
from diagnost.methods.fmea.analysis import Risk
from diagnost.methods.fmea.model import ASPECTS, Action, Row, ScaleStep


def row_name(row: Row) -> str:
    parts = (shortened(part) for part in (row.item, row.mode, row.cause) if part)
    return " › ".join(parts) or row.caption()


def tone_of(risk: Risk) -> Tone:
    if risk.high:
        return "bad"
    if risk.flagged or (risk.priority == "M" if risk.priority else risk.band == "unclear"):
        return "warn"
    return "muted" if risk.rpn is None else "plain"


def product_text(risk: Risk) -> str:
    """ "9·2·9 = 162 H", as far as it is known."""
    ratings = "·".join(str(r or MISSING) for r in (risk.severity, risk.occurrence, risk.detection))
    return f"{ratings} = {risk.rpn} {risk.priority or ''}".strip() if risk.rpn else ratings


def rate_text(rate: float | None) -> str:
    """ "1 in 2,000"; '' for no rate."""
    if rate is None:
        return ""
    return f"1 in {figure(float(f'{1 / rate:.3g}'))}" if 1e-300 < rate <= 0.5 else percent(rate)


def step_text(step: ScaleStep) -> str:
    rate = f"about {rate_text(step.rate)}" if step.rate else ""
    return ": ".join(filter(None, (", ".join(filter(None, (step.label, rate))), step.criterion)))


def action_text(action: Action) -> str:
    facts = [action.owner, f"due {action.due}" if action.due else ""]
    facts.append(f"{action.status} {action.closed}" if action.closed else action.status)
    facts.append("design change" if action.design_change else "")
    facts.append(", ".join(f"{a[0].upper()} → {n}" for a in ASPECTS if (n := action.rating(a))))
    taken = f" Done: {action.taken}" if action.taken else ""
    return f"{action.text} ({'; '.join(filter(None, facts))}){taken}".strip()
