"""What an auditor needs to redo a result: every input, and the formulas."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from diagnost.document.blocks import Block, Formula, Span, Table, anchor_of
from diagnost.document.phrases import MISSING, sentence
from diagnost.methods.system.figures import failure_words
from diagnost.methods.system.model import Item
from diagnost.methods.system.outline import Outline
from diagnost.methods.system.results import Results, chance_of

_LAWS = {
    "rate": "Constant rate λ:  p = 1 − exp(−λt)",
    "weibull": "Weibull (shape β, scale η, any threshold γ):  p = 1 − exp(−((t − γ)/η)^β)",
    "normal": "Normal (mean μ, sd σ):  p = Φ((t − μ)/σ)",
    "lognormal": "Lognormal (median m, σ):  p = Φ(ln(t/m)/σ)",
    "repairable": "Repaired, in the long run:  p = MTTR / (MTBF + MTTR)",
    "standby": "Cold standby (n spares, rate λ, switch s):  1 − p = exp(−λt) Σᵢ₌₀ⁿ (sλt)ⁱ / i!",
    "mixed standby": "Cold standby (unequal rates, switch s):  1 − p = Σᵢ sⁱ · P(part i runs)",
}


def audit_blocks(results: Results, outline: Outline[Item], used: Sequence[Item]) -> Iterator[Block]:
    analysis = results.analysis
    ids = {item.id for item in used}
    lines = [item for item, _ in outline.rows if item.id in ids]
    yield _figures_table(results, [item for item in lines if item.can_fail])
    if groups := [item for item in lines if not item.can_fail]:
        yield _groups_table(results, outline, groups)
    if not analysis.lacking and len(analysis.units) > results.most and analysis.probability:
        yield results.importance_table(len(analysis.units))
    yield _formula(results)


def _figures_table(results: Results, leaves: Sequence[Item]) -> Table:
    analysis, study = results.analysis, results.study

    ids = {unit.item.id for unit in analysis.units}
    rows = [
        (
            Span(item.caption(), anchor=anchor_of(study.id, item.id)),
            _model_text(item, results.dialect.counts_success),
            (chance_of(item, analysis.time) or MISSING) if item.id in ids else "in standby",
            item.note,
        )
        for item in leaves
    ]
    leaf = sentence(results.dialect.leaf)
    note = f"Times and rates are in {study.unit}." if analysis.ages or analysis.repaired else ""
    head = (leaf, "Figure", "P(failed)", "Note")
    table = Table(f"{leaf}s", head, rows, numeric=(2,), note=note if study.unit else "")
    return _without_empty_notes(table)


def _without_empty_notes(table: Table) -> Table:
    if any(row[-1] for row in table.rows):
        return table
    return replace(table, head=table.head[:-1], rows=[row[:-1] for row in table.rows])


def _model_text(item: Item, works: bool) -> str:
    text = failure_words(item.failure, works=works)
    if item.life:
        # A fitted figure has no digits that its owner typed.
        text = re.sub(r"\d[\d.]{7,}", lambda number: f"{float(number[0]):.6g}", text)
    return f"reliability {text}" if works and text[:1].isdigit() else text or MISSING


def _groups_table(results: Results, outline: Outline[Item], groups: Sequence[Item]) -> Table:
    dialect = results.dialect
    rows = []
    for item in groups:
        inputs = [outline.original(each).caption() for each in outline.inputs(item.id)]
        name = Span(item.caption(), anchor=anchor_of(results.study.id, item.id))
        type_text = dialect.type_text(item.type, item.k, len(inputs))
        rows.append((name, type_text, "; ".join(inputs), item.note))
    group = sentence(dialect.group)
    return _without_empty_notes(Table(f"{group}s", (group, "Type", "Inputs", "Note"), rows))


def _formula(results: Results) -> Formula:
    analysis = results.analysis
    models = {unit.law.model for unit in analysis.units if unit.law}
    lines = [
        *(line for model, line in _LAWS.items() if model in models),
        "P(top) = pᵢ · P(top | i) + (1 − pᵢ) · P(top | not i), for each i in turn",
        "Birnbaum Bᵢ = P(top | i) − P(top | not i)",
        "Criticality = Bᵢ · pᵢ / P(top)",
        "Risk achievement worth = P(top | i) / P(top)",
    ]
    if results.lifetime and results.lifetime.mttf:
        lines.append("MTTF = ∫₀^∞ (1 − P(top at t)) dt")
    if not analysis.lacking and analysis.outages:
        lines.append("Failures per unit of time w = Σ Bᵢ / (MTBFᵢ + MTTRᵢ)")
        lines.append("MTBF = (1 − P(top)) / w;  mean time down = P(top) / w")
    return Formula(
        "Exact probability of failure, for independent failures",
        lines,
        "Davchev 1992; on a binary decision diagram (Bryant 1986; Rauzy 1993).",
    )
