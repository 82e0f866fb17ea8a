"""Whole pages: the report of a knowledge base, and a single sheet to print."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import chain

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from diagnost.document.blocks import Block, Bullets, Facts, Paragraph
from diagnost.document.spans import mark_for, words_of
from diagnost.links.linked import study_findings, summary
from diagnost.methods.findings import Finding, findings_table
from diagnost.methods.registry import KINDS
from diagnost.methods.stored import Study
from diagnost.report.inline import Inline, anchors_in
from diagnost.report.layout import Piece, Section, pieces_of
from diagnost.report.lettering import wrap
from diagnost.report.notation import typeset
from diagnost.report.overview import attention
from diagnost.report.paging import arrange
from diagnost.report.references import references
from diagnost.resources import TEMPLATES
from diagnost.store.audit import revision_label
from diagnost.store.model import KnowledgeBase
from diagnost.store.sources import pick_study
from diagnost.text import one_line, printable
from diagnost.version import __version__

_PROGRAM = f"diagnost {__version__}"
_MOST_ENTRIES = 24
_PART = re.compile(r" \(\D*\d+ to \d+\)$|, part \d+ of \d+$")


def render_page(title: str, blocks: Sequence[Block], *, product: str, today: date) -> str:
    """A page to print and carry: a run sheet, a questionnaire, a fault-finding tree."""
    sections = [Section("", "", blocks)]
    byline = " · ".join(filter(None, (product, today.isoformat(), _PROGRAM)))
    masthead = Piece("masthead", {"kicker": byline, "title": title}, 90)
    return _render(title, byline, sections, [masthead, *pieces_of(sections)])


def render_report(
    base: KnowledgeBase,
    *,
    source_name: str,
    sha256: str,
    today: date,
    study_ids: Sequence[str] = (),
    notices: Sequence[str] = (),
    appendix: Sequence[tuple[str, Sequence[Block]]] = (),
) -> str:
    """The report of these studies, or of all. The same arguments give the same text."""
    chosen = [pick_study(base, (), wanted) for wanted in study_ids] or base.studies
    findings = [study_findings(base, study, today) for study in chosen]
    studies = [
        _study_section(base, study, own, number, today)
        for number, (study, own) in enumerate(zip(chosen, findings, strict=True), 1)
    ]
    product, revision = base.product or source_name, revision_label(base)
    identity = [("Revision", revision), ("Date", today.isoformat()), ("Program", _PROGRAM)]
    identity.append(("Input", source_name))
    if len(chosen) < len(base.studies):
        identity.append(("Scope", f"{len(chosen)} of the file's {len(base.studies)} studies"))
    # No study's id has a colon, so these anchors are free.
    opening = Section(
        "report:attention", "What needs attention", attention(studies, [*chain(*findings)])
    )
    body = [*_about(base.note, notices), *studies, *_appendices(appendix), *references(studies)]
    closing = Section("report:sign-off", "Sign-off", [])
    kicker = f"{studies[0].kind} report" if len(studies) == 1 else "Reliability report"
    pieces = [
        Piece("masthead", {"kicker": kicker, "title": product}, 90),
        Piece("identity", Facts([*identity, ("SHA-256", sha256)]), 80),
        *pieces_of([opening]),
        *_with_contents([*body, closing], detailed=len(studies) == 1),
        Piece("signoff", {"product": product, "revision": revision, "sha256": sha256}, 190),
    ]
    footer = " · ".join(
        (
            *wrap(product, 220, 9, most=1),
            *wrap(revision, 200, 9, most=1),
            today.isoformat(),
            f"SHA-256 {sha256[:12]}",
        )
    )
    return _render(f"{product}: {kicker}", footer, [opening, *body, closing], pieces)


def _study_section(
    base: KnowledgeBase, study: Study, findings: Sequence[Finding], number: int, today: date
) -> Section:
    blocks = summary(base, study, today)
    if study.note:
        blocks.insert(1, Paragraph(study.note, "muted"))
    blocks.append(
        findings_table(findings)
        if findings
        else Paragraph("The checks found nothing to mend in this study.", "muted")
    )
    kind = KINDS[study.kind].title
    return Section(study.id, study.title or kind, blocks, str(number), kind)


def _with_contents(sections: Sequence[Section], *, detailed: bool) -> list[Piece]:
    """The contents, then the sections. With `detailed`, a study's tables and figures are listed."""
    entries: list[Section] = []
    pieces: list[Piece] = []
    for section in sections:
        entries.append(section)
        own = list(pieces_of([section]))
        titled: dict[str, Piece] = {}
        for piece in (piece for piece in own if piece.title and detailed and section.kind):
            titled.setdefault(_PART.sub("", piece.title), piece)
        for title, piece in titled.items() if len(titled) <= _MOST_ENTRIES else ():
            piece.anchor = f"report:part-{len(entries)}"
            entries.append(Section(piece.anchor, title, (), minor=True))
        pieces += own
    return [Piece("contents", entries, 60 + 10 * len(entries)), *pieces]


def _about(note: str, notices: Sequence[str]) -> list[Section]:
    sections = [Section("report:about", "About this file", [Paragraph(note)])] if note else []
    if notices:
        sections.append(Section("report:reading", "How the input was read", [Bullets(notices)]))
    return sections


def _appendices(appendix: Sequence[tuple[str, Sequence[Block]]]) -> list[Section]:
    return [
        Section(f"report:appendix-{n + 1}", title, blocks, chr(ord("A") + n % 26))
        for n, (title, blocks) in enumerate(appendix)
    ]


def _render(title: str, footer: str, sections: Sequence[Section], pieces: Sequence[Piece]) -> str:
    arrange(pieces)
    anchors = [name for s in sections for name in (s.anchor, *anchors_in(s.blocks))]
    footer = "".join(wrap(footer, 540, 9, most=1))
    template = _templates().get_template("page.html.j2")
    return template.render(
        title=one_line(title), footer=footer, pieces=pieces, inline=Inline(anchors)
    )


def _css_string(text: str) -> Markup:
    safe = (c if c.isascii() and (c.isalnum() or c in " -.") else f"\\{ord(c):06x} " for c in text)
    return Markup(f'"{"".join(safe)}"')


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["css_string"] = _css_string
    environment.filters["typeset"] = typeset
    environment.filters["mark"] = lambda block: mark_for(words_of(block.text), block.tone)
    return environment
