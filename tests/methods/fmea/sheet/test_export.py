import csv
import io
import shutil
import subprocess
from datetime import date
from itertools import product

import openpyxl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from diagnost.methods.contract import Hints
from diagnost.methods.fmea import model, sheet
from diagnost.methods.fmea.analysis import action_priority
from diagnost.methods.fmea.model import Action, Fmea, Row
from diagnost.methods.stored import Ref
from diagnost.tables.reading import read_workbook
from diagnost.tables.writing import write_workbook

AWKWARD = [
    "=1+1",
    "'=x",
    "-",
    "+5",
    "@a",
    "None",
    "Total",
    '"',
    "Severity",
    "Row id",
    "1,234",
    "007",
]
AWKWARD += ["a\nb", "a|b", "*a*", "<r>a</r>", "<br>", "_x0041_", "\x1b[31m", "2026-01-02", "sep=;"]
LETTERS = st.characters(exclude_categories=["Cs", "Cc", "Cn"])
TEXT = st.sampled_from(AWKWARD) | st.text(LETTERS, max_size=8).map(str.strip)
FILLED = TEXT.filter(bool)
DAY = st.none() | st.dates(date(1800, 1, 1), date(2200, 1, 1))


@st.composite
def studies(draw):
    top = draw(st.sampled_from([4, 5, 10]))
    ratings = dict.fromkeys(model.ASPECTS, st.none() | st.integers(1, top))
    extras = draw(st.lists(FILLED, max_size=3, unique=True))
    action = st.fixed_dictionaries(
        ratings
        | dict.fromkeys(["text", "owner", "taken"], TEXT)
        | {"due": DAY, "closed": DAY, "design_change": st.booleans()}
        | {"status": st.sampled_from(["open", "in progress", "done", "dropped"])}
    )
    texts = "item function mode effect cause prevention control characteristic reason origin"
    written = st.builds(model.Written, text=st.sampled_from(["High", "12"]), cell=st.just("G4"))
    rows = []
    for n in range(draw(st.integers(0, 3))):
        fields = draw(
            st.fixed_dictionaries({}, optional=ratings | dict.fromkeys(texts.split(), TEXT))
        )
        open_keys = [key for key in ("severity", "rpn", "due", "row") if not fields.get(key)]
        actions = draw(st.lists(action, max_size=3))
        rows.append(
            Row(
                id=f"row-{n}",
                actions=[Action(id=f"{k}", **each) for k, each in enumerate(actions)],
                extra={name: draw(FILLED) for name in extras if draw(st.booleans())},
                written=draw(st.dictionaries(st.sampled_from(open_keys), written)),
                life=draw(st.sampled_from([None, Ref(study="life")])),
                declined=draw(st.lists(TEXT, max_size=1)),
                **fields,
            )
        )
    rate = st.sampled_from([None, 0.0, 0.125, 1e-6])
    step = st.builds(model.ScaleStep, label=TEXT, criterion=TEXT)
    steps = dict.fromkeys(model.ASPECTS, step.map(lambda each: [each] * top))
    steps["occurrence"] = rate.map(lambda each: [model.ScaleStep(rate=each)] * top)
    own = st.builds(model.Scales, origin=TEXT, **steps)
    return Fmea(
        id=draw(st.sampled_from(["fmea", "pump-7"])),
        title=draw(TEXT),
        note=draw(TEXT),
        subject=draw(st.sampled_from(["design", "process"])),
        header=draw(st.builds(model.Header, **dict.fromkeys(model.Header.model_fields, TEXT))),
        limits=draw(st.builds(model.Limits, risk=st.integers(1, 200))),
        service=draw(st.sampled_from([model.Service(), model.Service(units=40, hours=1e5)])),
        extra_columns=extras,
        rows=rows,
        scales=draw(st.just(model.starter_scales("process", top)) | own),
    )


def exported(study, ending):
    if ending in sheet.FORMATS:
        return sheet.FORMATS[ending](study)
    return write_workbook(sheet.write(study), ending)


def reimported(content):
    (study,) = sheet.read(read_workbook(content, "export"), Hints()).studies
    return study


@pytest.mark.parametrize("ending", [".xlsx", ".csv", ".tsv", ".md"])
@settings(max_examples=25, phases=[Phase.generate])
@given(study=studies())
def test_importing_an_export_loses_nothing(ending, study):
    assert reimported(exported(study, ending)) == study


PUMP = Fmea(
    id="pump",
    rows=[
        Row(
            id="seal",
            mode="=1+1",
            severity=8,
            occurrence=3,
            detection=4,
            actions=[
                Action(id="lip", text="Harder lip", occurrence=2),
                Action(id="test", text="Leak test", detection=1),
            ],
        ),
        Row(id="shaft", mode="Breaks", severity=9),
    ],
)


def column(content, header, **options):
    rows = list(openpyxl.load_workbook(io.BytesIO(content), **options)["FMEA"].iter_rows())
    head = next(n for n, row in enumerate(rows) if row[0].value == "Item")
    place = [cell.value for cell in rows[head]].index(header)
    return [row[place] for row in rows[head + 1 :]]


def test_the_xlsx_has_live_formulas_with_their_results_and_text_stays_text():
    content = exported(PUMP, ".xlsx")
    assert column(content, "RPN")[0].value == '=IF(COUNT(E7,I7,K7)=3,E7*I7*K7,"")'
    assert [c.value for c in column(content, "RPN", data_only=True)] == [96, None, None]
    assert [c.value for c in column(content, "Revised RPN", data_only=True)] == [64, 16, None]
    assert column(content, "Failure mode")[0].data_type == "s"


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_spreadsheet_program_works_out_the_same_figures(tmp_path):
    triples = list(product([1, 3, 4, 8, 9], [1, 2, 5, 7, 8], [1, 4, 5, 10]))
    grid = [
        Row(id=f"r{n}", **dict(zip(model.ASPECTS, t, strict=True))) for n, t in enumerate(triples)
    ]
    study = PUMP.edited(rows=(*PUMP.rows, *grid))
    # openpyxl drops the saved results, so that LibreOffice has to calculate.
    openpyxl.load_workbook(io.BytesIO(exported(study, ".xlsx"))).save(tmp_path / "in.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        "out",
        "in.xlsx",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    saved = (tmp_path / "out/in.xlsx").read_bytes()
    results = {
        h: [c.value for c in column(saved, h, data_only=True)] for h in ("RPN", "AP", "Revised RPN")
    }
    assert results["RPN"][3:] == [s * o * d for s, o, d in triples]
    assert results["AP"][3:] == [action_priority(*triple) for triple in triples]
    assert results["Revised RPN"][:2] == [64, 16]
    assert reimported(saved) == study


def test_an_export_that_was_sorted_copied_and_added_to_comes_back():
    head, *lines = csv.reader(io.StringIO(exported(PUMP, ".csv").decode("utf-8-sig")))
    added = ["", "", "Jams", "", "6"]
    csv.writer(out := io.StringIO()).writerows(
        [head, lines[1], lines[2], lines[0], lines[2], added]
    )
    rows = reimported(out.getvalue().encode()).rows
    assert [row.mode for row in rows] == ["Breaks", "=1+1", "Breaks", "Jams"]
    assert rows[1] == PUMP.rows[0]
    assert len({row.id for row in rows}) == 4


def test_edits_to_the_title_block_and_the_scales_come_back():
    book = openpyxl.load_workbook(io.BytesIO(exported(PUMP, ".xlsx")))
    book["FMEA"]["B2"], book["Scales"]["B2"], book["FMEA"]["E7"] = "Pump", "Nothing", 5
    book.save(out := io.BytesIO())
    study = reimported(out.getvalue())
    assert (study.header.system, study.scales.severity[0].label) == ("Pump", "Nothing")
    assert (study.rows[0].severity, study.rows[0].written) == (5, {})
