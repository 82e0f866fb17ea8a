"""The report's opening: what needs attention, and each study's verdict."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from diagnost.document.blocks import Block, Paragraph, Span, Table, Text, Verdict
from diagnost.document.charts import Tone
from diagnost.document.phrases import counted, listed, sentence
from diagnost.methods.findings import LEVELS, Finding, findings_table, worst_first
from diagnost.report.layout import Section

_MOST_FINDINGS = 8
_FLAGS: dict[Tone, str] = {"bad": "Act. ", "warn": "Look. "}
_ORDER: dict[Tone, int] = {"bad": 0, "warn": 1}


def attention(studies: Sequence[Section], findings: Sequence[Finding]) -> list[Block]:
    if not studies:
        return [Verdict("This knowledge base holds no study yet.", "warn")]
    pressing = [finding for finding in worst_first(findings) if finding.level != "note"]
    if len(studies) == 1:
        blocks: list[Block] = [_verdict(studies[0]), Paragraph(_tally(findings))]
    else:
        blocks = [_overall(studies, findings), _verdicts(studies, findings)]
    return blocks + ([_pressing(studies, pressing)] if pressing else [])


def _verdict(study: Section) -> Verdict:
    return next((block for block in study.blocks if isinstance(block, Verdict)), Verdict(""))


def _counts(findings: Sequence[Finding]) -> list[str]:
    counts = Counter(finding.level for finding in findings)
    return [counted(counts[level], level) for level in LEVELS if counts[level]]


def _tally(findings: Sequence[Finding]) -> str:
    return f"The checks found {listed(_counts(findings)) or 'nothing to mend'}."


def _overall(studies: Sequence[Section], findings: Sequence[Finding]) -> Verdict:
    tones = [_verdict(study).tone for study in studies]
    flagged = sum(tone in _ORDER for tone in tones)
    tones += [LEVELS[finding.level] for finding in findings]
    tone: Tone = "bad" if "bad" in tones else "warn" if "warn" in tones else "good"
    if not flagged and tone != "good":
        pressing = [finding for finding in findings if finding.level != "note"]
        return Verdict(f"The checks found {listed(_counts(pressing))} to look at.", tone)
    calls = "call" if flagged > 1 else "calls"
    share = f"{flagged or 'none'} of the {len(studies)} verdicts {calls} for attention."
    if flagged == len(studies):
        share = f"{'both' if flagged == 2 else f'all {flagged}'} verdicts call for attention."
    return Verdict(f"{sentence(share)} {_tally(findings)}", tone)


def _verdicts(studies: Sequence[Section], findings: Sequence[Finding]) -> Table:
    rows: list[Sequence[Text]] = []
    for study in sorted(studies, key=lambda study: _ORDER.get(_verdict(study).tone, 2)):
        verdict = _verdict(study)
        own = [finding for finding in findings if finding.study == study.anchor]
        flag = [Span(_FLAGS[verdict.tone], verdict.tone)] if verdict.tone in _FLAGS else []
        name = Span(f"{study.number} {study.title}", link=study.anchor)
        rows.append((name, (*flag, verdict.text), ", ".join(_counts(own)) or "none"))
    return Table("Verdicts", ("Study", "Verdict", "Findings"), rows)


def _pressing(studies: Sequence[Section], findings: Sequence[Finding]) -> Table:
    """The worst findings, taking the rules in turn so that one cannot crowd out the others."""
    seen: Counter[tuple[str, str]] = Counter()
    turns = []
    for finding in findings:
        seen[finding.study, finding.rule] += 1
        turns.append((finding.level != "error", seen[finding.study, finding.rule]))
    order = sorted(range(len(findings)), key=turns.__getitem__)
    shown = [findings[n] for n in sorted(order[:_MOST_FINDINGS])]
    if len(studies) > 1:
        numbers = {study.anchor: study.number for study in studies}
        shown = [replace(each, where=f"§{numbers[each.study]} {each.where}") for each in shown]
    left = len(findings) - len(shown)
    note = f"And {left:,} more. Each study lists all of its own." if left else ""
    return replace(findings_table(shown, "Errors and warnings"), note=note)
