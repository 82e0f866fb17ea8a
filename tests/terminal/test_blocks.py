import io
import runpy
from pathlib import Path

import pytest
from rich.cells import cell_len
from rich.console import Console

from diagnost.document.blocks import Details, Paragraph, Span, Table, Verdict
from diagnost.document.charts import Axis, Bar, BarChart, Matrix, Plot, Series
from diagnost.document.diagrams import Node, Tree
from diagnost.terminal.blocks import render_blocks
from diagnost.terminal.printing import print_document

SPECIMENS = runpy.run_path(str(Path(__file__).parents[1] / "specimens.py"))
everything = SPECIMENS["everything"]


def drawn(blocks, width=80, full=False):
    return render_blocks(blocks, width, full=full).plain


@pytest.mark.parametrize("width", [38, 53, 80, 160])
@pytest.mark.parametrize("text", [None, "LONG", "CJK", "HOSTILE"])
def test_no_line_is_wider_than_the_pane(width, text):
    lines = drawn(everything(SPECIMENS.get(text)), width, full=True).split("\n")
    assert [line for line in lines if cell_len(line) > width] == []


def test_users_text_is_neither_markup_nor_an_escape_sequence():
    console = Console(file=io.StringIO(), force_terminal=True, color_system=None, width=160)
    console.print(render_blocks(everything("[red]x[/] :smile: \x1b[2J"), 160, full=True))
    assert "\x1b" not in console.file.getvalue()
    assert console.file.getvalue().count("[red]x[/] :smile: ␛[2J") > 80


def test_a_long_table_is_cut_and_says_so_unless_full():
    table = Table("", ["Name"], [[f"row {n}"] for n in range(100)])
    assert drawn([table]).endswith("row 24\n… and 75 more rows")
    assert drawn([table], full=True).endswith("row 99")


def test_a_table_too_wide_for_the_pane_loses_no_word():
    row = ["Impeller", "Cavitation erodes the vanes", "Flow falls", "1,234", "Raise the tank"]
    text = drawn([Table("", ["Item", "Mode", "Effect", "RPN", "Action"], [row], (3,))], 38)
    assert set(" ".join(row).split()) <= set(text.split())
    assert "RPN 1,234" in text


def test_details_show_only_when_asked_for():
    blocks = [Verdict("Fine."), Details([Paragraph("The formula.")])]
    assert (drawn(blocks), drawn(blocks, full=True)) == ("Fine.", "Fine.\n\nThe formula.")


def test_tones_differ_without_colour():
    tones = ("plain", "good", "warn", "bad")
    assert len({drawn([Verdict("x", tone)]) for tone in tones}) == 4
    assert len({drawn([Paragraph(Span("x", tone))]) for tone in tones}) == 4
    assert len({drawn([Matrix("", "", "", ["r"], ["c"], [[("1", t)]])]) for t in tones}) == 4


def test_bars_are_in_proportion_to_an_eighth_of_a_cell():
    chart = BarChart("", [Bar("a", 480), Bar("b", 241), Bar("c", 0.001), Bar("d", 0)])
    bars = [line[2:62].strip() for line in drawn([chart], 160).split("\n")]
    assert bars == ["█" * 60, "█" * 30 + "▏", "▏", ""]


def test_a_point_is_plotted_over_its_tick_on_a_log_axis():
    plot = Plot("", Axis("", True, limits=(1, 1e4)), Axis(""), [Series("", [100], [5], "points")])
    lines = drawn([plot]).split("\n")
    column = next(line.index("●") for line in lines if "●" in line)
    assert lines[-1][column - 1 : column + 2] == "100"


def test_a_negative_bar_lies_left_of_a_line_at_zero_and_in_proportion():
    chart = BarChart("", [Bar("a", 39), Bar("b", -20), Bar("c", -10)])
    halves = [line.split("┃") for line in drawn([chart], 160).split("\n")[:3]]
    assert [(a.count("█"), b.count("█")) for a, b in halves] == [(0, 39), (20, 0), (10, 0)]


def test_a_tiny_negative_bar_is_still_drawn():
    assert "▐┃" in drawn([BarChart("", [Bar("a", 1000), Bar("b", -0.1)])])


def test_a_unit_that_the_figures_carry_gets_no_line_of_its_own():
    bars = [Bar("a", 64, "64%")]
    assert drawn([BarChart("", bars, "%")]).endswith("64%")
    assert drawn([BarChart("", bars, "% of cases")]).endswith("% of cases")


def test_cumulative_shares_are_written_alike():
    text = drawn([BarChart("", [Bar("a", 93), Bar("b", 7)], cumulative=(0.93, 1))])
    assert "Σ  93%\n" in text
    assert "Σ 100%\n" in text


@pytest.mark.parametrize(
    ("badge", "caption"), [("standby", "STANDBY"), ("2/3", "AT LEAST 2/3"), ("", "PARALLEL")]
)
def test_a_group_is_called_what_it_is(badge, caption):
    group = Node("Pumps", [Node("A")], symbol="parallel", badge=badge)
    assert drawn([Tree("", "blocks", group)]).startswith(f"{caption} Pumps\n")


def test_a_safety_warning_has_a_marked_line_of_its_own():
    question = Node("Volts?", [Node("Fuse")], "Limit: 5 V. Warning: Live work.")
    lines = drawn([Tree("", "questions", question)]).split("\n")
    assert lines[:2] == ["Volts? · Limit: 5 V.", "▲ Warning: Live work."]


@pytest.mark.parametrize("width", [38, 80])
def test_no_name_on_a_category_axis_is_cut_or_left_out(width):
    names = ["Rod-guide clearance", "Piston spring force", "Oil viscosity", "Shim", "Bore size"]
    axis = Axis("", ticks=list(enumerate(names)), limits=(-0.5, 4.5))
    text = drawn([Plot("", axis, Axis(""), [])], width)
    assert set(" ".join(names).split()) <= set(text.split())
    assert max(map(cell_len, text.split("\n"))) <= width


def test_degenerate_charts_are_drawn_without_an_error():
    assert drawn(SPECIMENS["degenerate"](), 38, full=True).count("Odd") == 12


def test_a_very_deep_tree_stays_within_the_pane():
    node = Node("leaf")
    for _ in range(1500):
        node = Node("gate", [node])
    lines = drawn([Tree("", "gates", node)], 38, full=True).split("\n")
    assert lines[-1].endswith("leaf")
    assert max(map(cell_len, lines)) <= 38


@pytest.mark.parametrize(
    ("environment", "coloured"),
    [({}, False), ({"FORCE_COLOR": "1"}, True), ({"FORCE_COLOR": "1", "NO_COLOR": "1"}, False)],
)
def test_colour_is_for_terminals_that_want_it(environment, coloured, monkeypatch, capsys):
    for name in ("FORCE_COLOR", "NO_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)
    for name, value in (environment | {"TERM": "xterm-256color"}).items():
        monkeypatch.setenv(name, value)
    print_document([Verdict("Stop.", "bad")])
    out = capsys.readouterr().out
    assert ("38;" in out) == coloured
    assert environment or out == "▲ Stop.\n"
