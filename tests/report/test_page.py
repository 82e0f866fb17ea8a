import hashlib
import os
import re
import shutil
import subprocess
import sys
from datetime import date

import pytest

from diagnost.document.blocks import Formula, Heading, Paragraph, Span, Verdict
from diagnost.document.diagrams import Node, Tree
from diagnost.methods.findings import Finding
from diagnost.report.drawing.figures import figures_of
from diagnost.report.layout import Section
from diagnost.report.overview import attention
from diagnost.report.page import render_page, render_report
from diagnost.report.paper import FIGURE
from diagnost.resources import examples
from diagnost.store.model import KnowledgeBase
from diagnost.version import __version__

TODAY = date(2026, 3, 31)


@pytest.fixture
def base(tmp_path):
    return shutil.copy(examples()["pump-defects"], tmp_path / "pump.json")


@pytest.fixture
def report(cli, tmp_path):
    def write(*arguments):
        outcome = cli("report", *arguments, "-o", tmp_path / "out.html")
        assert outcome.code == 0, outcome.err
        return (tmp_path / "out.html").read_text(encoding="utf-8").partition("<body>")[2]

    return write


def test_the_report_names_its_input_and_opens_with_what_needs_attention(report, base):
    html = report(base, "--date", "2026-03-31")
    digest = hashlib.sha256(base.read_bytes()).hexdigest()
    for fact in ("Pump defects", "Not released", "2026-03-31", __version__, "pump.json", digest):
        assert fact in html.partition("<h2")[0]
    order = ["What needs attention", "Contents", 'id="defects"', 'id="seal-leak"', "Approved by"]
    assert sorted(order, key=html.index) == order


def test_the_same_input_and_date_give_the_same_bytes(tmp_path):
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "SOURCE_DATE_EPOCH": "1700000000"}
        command = [
            "report",
            str(examples()["oil-pump-valve"]),
            "-o",
            str(tmp_path / f"{seed}.html"),
        ]
        subprocess.run([sys.executable, "-m", "diagnost", *command], env=environment, check=True)
    assert (tmp_path / "1.html").read_bytes() == (tmp_path / "2.html").read_bytes()
    assert b"2023-11-14" in (tmp_path / "1.html").read_bytes()


def test_a_sheet_is_reported_with_how_it_was_read_and_its_findings_first(report, tmp_path):
    (tmp_path / "log.csv").write_text("Defect,Count\nCrack,50\nOther,60\n")
    html = report(tmp_path / "log.csv")
    assert "header in row 1, 2 rows" in html.rpartition("How the input was read")[2]
    assert "among the largest" in html.partition("Contents")[0]


def test_one_study_can_be_reported_alone(report, base):
    html = report(base, "--study", "seal-leak")
    assert "Pipe strain" in html
    assert "Deformation" not in html
    assert "1 of the file&#39;s 3 studies" in html


def test_changes_since_another_file_are_listed(report, base, tmp_path):
    newer = tmp_path / "newer.json"
    newer.write_text(base.read_text(encoding="utf-8").replace("104", "105"), encoding="utf-8")
    assert "1 change since pump.json" in report(newer, "--since", base)


@pytest.mark.parametrize("name", ["pump.json", "other.xlsx", "page.pdf"])
def test_only_a_page_is_ever_written(cli, base, name):
    before = base.read_bytes()
    assert cli("report", base, "-o", base.with_name(name)).code == 2
    assert (list(base.parent.iterdir()), base.read_bytes()) == ([base], before)


def test_a_faulty_epoch_is_named(cli, base, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "soon")
    outcome = cli("report", base, "-o", base.with_suffix(".html"))
    assert (outcome.code, "SOURCE_DATE_EPOCH" in outcome.err) == (2, True)


def test_an_empty_knowledge_base_has_a_report():
    html = render_report(KnowledgeBase(), source_name="new.json", sha256="0" * 64, today=TODAY)
    assert "holds no study yet" in html


def test_a_link_without_its_anchor_is_plain_text():
    links = (Span("here", link="a"), Span("nowhere", link="b"))
    blocks = [Paragraph(links), Heading("One", "a"), Heading("Two", "a")]
    html = render_page("T", blocks, product="", today=TODAY)
    assert '<a href="#a">here</a>nowhere' in html
    assert html.count('id="a"') == 1


def test_every_link_of_a_report_leads_somewhere(report):
    html = report(examples()["oil-pump-valve"])
    links, anchors = re.findall(r'href="#(.*?)"', html), re.findall(r' id="(.*?)"', html)
    assert len(links) > 20
    assert set(links) <= set(anchors)
    assert len(anchors) == len(set(anchors))


@pytest.mark.parametrize(
    ("line", "html"),
    [
        ("C_planned · R", "C<sub>planned</sub> · R"),
        ("(I_limit / a)^(1/m)", "(I<sub>limit</sub> / a)<sup>1/m</sup>"),
        ("e^(1/(m + 1)) · x^β, y^0.5.", "e<sup>1/(m + 1)</sup> · x<sup>β</sup>, y<sup>0.5</sup>."),
        ("oil_temp, a_b_c, [T_in], “x^2”", "oil_temp, a_b_c, [T_in], “x^2”"),
        ("x^(<b>) <sub>", "x<sup>&lt;b&gt;</sup> &lt;sub&gt;"),
    ],
)
def test_a_formula_has_real_subscripts_and_superscripts(line, html):
    assert f"<p>{html}</p>" in render_page("T", [Formula("", [line], "")], product="", today=TODAY)


def test_text_outside_a_formula_is_never_typeset():
    assert "T_in x^2" in render_page("T", [Paragraph("T_in x^2")], product="", today=TODAY)


def test_only_the_works_that_are_cited_are_listed(report, base):
    listed = report(base).rpartition("References")[2]
    assert "Davchev 1992" in listed
    assert "Zhuk" not in listed
    assert "Klimov 2023" in report(examples()["life-data"]).rpartition("References")[2]


def test_the_opening_does_not_say_all_is_well_beside_a_warning():
    studies = [Section(name, name, [Verdict("Fine.")], name) for name in "12"]
    opening = attention(studies, [Finding("warning", "rule", "here", "Odd.", study="1")])[0]
    assert opening == Verdict("The checks found 1 warning to look at.", "warn")


def test_the_contents_names_a_table_in_parts_once(report):
    contents = report(examples()["three-phase-motor"]).partition("</nav>")[0]
    assert contents.count("how often each sign shows") == 1


def test_degenerate_charts_leave_no_nan_in_the_page(specimens):
    html = render_page("T", specimens.degenerate(), product="", today=TODAY)
    assert html.count("<svg") >= 8
    assert not re.search(r"\b(nan|inf)\b", html)


@pytest.mark.parametrize("style", ["gates", "blocks", "questions"])
def test_very_wide_and_very_deep_trees_are_split_to_fit_the_page(style):
    wide = Node("top", [Node(f"leaf{n}x") for n in range(200)], symbol="parallel")
    deep = Node("leaf200x")
    for _ in range(200):
        deep = Node("gate", [deep], symbol="parallel")
    figures = figures_of(Tree("", style, Node("root", [wide, deep], symbol="series")))
    assert all(f.width <= FIGURE.width and f.height <= FIGURE.height for f in figures)
    leaves = re.findall(r"leaf(\d+)x", "".join(figure.body for figure in figures))
    assert sorted(map(int, leaves)) == list(range(201))


def test_a_transfer_names_the_part_in_which_its_gate_is_drawn():
    def gate(name):
        return Node(name, [Node(f"{name} {n}", symbol="event") for n in range(20)], symbol="or")

    again = Node("Again", [Node("Shared", symbol="transfer")], symbol="not")
    figures = figures_of(
        Tree("", "gates", Node("Top", [gate("Shared"), gate("B"), again], "", "and"))
    )
    texts = [re.findall(r">([^<]+)</text>", figure.body) for figure in figures]
    home = next(n for n, words in enumerate(texts, 1) if "Shared 0" in words)
    pointers = [texts[0][n + 1] for n, words in enumerate(texts[0]) if words == "Shared"]
    assert pointers == [str(home)] * 2
