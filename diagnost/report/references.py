"""The list of the works that the report's studies cite."""

from collections.abc import Sequence

from diagnost.document.blocks import Formula, Paragraph, Span, Table, Text
from diagnost.document.spans import words_of
from diagnost.report.inline import flattened
from diagnost.report.layout import Section
from diagnost.resources import shipped_toml

_OTHERS = "Any other source is named under the formula that it is for."


def references(studies: Sequence[Section]) -> list[Section]:
    """One section; or none, if no known work is cited."""
    rows: list[Sequence[Text]] = []
    for work in shipped_toml("references")["work"]:
        if citing := [study for study in studies if _cites(study, work["cited_as"])]:
            links = (Span(f"§{study.number}", link=study.anchor) for study in citing)
            places = tuple(part for link in links for part in (", ", link))[1:]
            rows.append((work["name"], work["about"], places))
    table = Table("", ("Work", "What it is", "Cited\N{NO-BREAK SPACE}in"), rows, note=_OTHERS)
    return [Section("report:references", "References", [table])] if rows else []


def _cites(study: Section, name: str) -> bool:
    """In a formula's source, or in prose such as the study's note."""
    blocks = list(flattened(study.blocks))
    sources = [block.source for block in blocks if isinstance(block, Formula)]
    prose = [words_of(block.text) for block in blocks if isinstance(block, Paragraph)]
    return any(name in text for text in (*sources, *prose))
