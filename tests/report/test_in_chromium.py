import io
import random
import re
from datetime import date

import pytest
from pypdf import PdfReader

from diagnost.document.blocks import Paragraph, Span, Table
from diagnost.document.charts import Axis, Bar, BarChart, Plot
from diagnost.document.diagrams import Network, Node, Tree
from diagnost.report.page import render_page
from diagnost.resources import examples

# Labels that overlap, labels and shapes that leave their figure, and words that leave their box.
COLLISIONS = """() => [...document.querySelectorAll('svg')].flatMap(svg => {
  const frame = svg.getBoundingClientRect(), faults = [];
  const inside = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1
    && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;
  const texts = [...svg.querySelectorAll('text')].map(text => {
    // The box of a line includes the font's leading, which no letter reaches.
    const r = text.getBoundingClientRect(), turned = Math.abs(text.getCTM().b) > 0.1;
    const [dx, dy] = turned ? [r.width / 8, 0] : [0, r.height / 8];
    return [text.textContent,
      {left: r.left + dx, right: r.right - dx, top: r.top + dy, bottom: r.bottom - dy}];
  });
  const boxes = [...svg.querySelectorAll('.box')].map(box => box.getBoundingClientRect());
  texts.forEach(([words, a], n) => {
    if (!inside(a, frame)) faults.push(`clipped: ${words}`);
    if (boxes.some(b => meet(a, b) && !inside(a, b))) faults.push(`across a box: ${words}`);
    for (const [other, b] of texts.slice(0, n)) if (meet(a, b)) faults.push(`${words} | ${other}`);
  });
  boxes.forEach((a, n) => {
    if (!inside(a, frame)) faults.push('a box is clipped');
    if (boxes.slice(0, n).some(b => meet(a, b))) faults.push('two boxes overlap');
  });
  for (const bone of svg.querySelectorAll('.bone')) {
    for (let at = 2; at < bone.getTotalLength(); at += 3) {
      const p = bone.getPointAtLength(at).matrixTransform(bone.getScreenCTM());
      const hit = texts.find(([, a]) => inside(DOMRect.fromRect(p), a));
      if (hit) faults.push(`on a bone: ${hit[0]}`);
    }
  }
  return faults.map(fault => `${svg.ariaLabel}: ${fault}`);
})"""
MARGIN = 28
"""In points: a little less than the narrowest margin."""


def page_of(blocks):
    return render_page("Test", blocks, product="Pump", today=date(2026, 3, 31))


def printed(page):
    return PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages


def places_of_text(sheet):
    """(x, y from the bottom, size), in points."""
    found = []

    def visit(text, cm, tm, font, size):
        if text.strip():
            x, y = tm[4] * cm[0] + tm[5] * cm[2] + cm[4], tm[4] * cm[1] + tm[5] * cm[3] + cm[5]
            found.append((x, y, size * max(abs(cm[0]), abs(cm[1]))))

    sheet.extract_text(visitor_text=visit)
    return found


def texts_of(specimens):
    return [
        "Wear",
        "Loose bolt",
        "WWWW MMMM",
        "Износ щёток",
        specimens.LONG,
        specimens.CJK,
        "x" * 45,
    ]


@pytest.mark.parametrize("text", ["", "LONG", "CJK", "HOSTILE"])
def test_no_label_of_any_figure_overlaps_or_is_clipped(show, specimens, text):
    page = show(page_of(specimens.everything(getattr(specimens, text, None))))
    assert page.locator("svg").count() >= 10
    assert page.evaluate(COLLISIONS) == []


def test_fishbone_labels_never_overlap(show, specimens):
    fishes = [
        specimens.random_tree(seed, "fishbone", size, texts_of(specimens), widest, deepest=4)
        for seed, (size, widest) in enumerate(
            [(3, 2), (12, 3), (25, 6), (40, 8), (60, 12), (150, 6)]
        )
    ]
    page = show(page_of(fishes))
    assert page.evaluate(COLLISIONS) == []
    assert len(re.findall(r"\bn\d+\b", " ".join(page.locator("text").all_text_contents()))) >= 290


@pytest.mark.parametrize("style", ["gates", "blocks", "questions"])
def test_a_tree_of_150_nodes_prints_whole_and_legibly(show, specimens, style):
    page = show(page_of([specimens.random_tree(1, style, 150, texts_of(specimens))]))
    assert page.evaluate(COLLISIONS) == []
    sheets = printed(page)
    words = " ".join(sheet.extract_text() for sheet in sheets)
    assert set(re.findall(r"n(\d+)", words)) >= {str(n) for n in range(150)}
    assert min(size for sheet in sheets for *_, size in places_of_text(sheet)) >= 6.5


def test_a_network_with_loops_shows_every_arrow(show, specimens):
    chance = random.Random(2)
    nodes = [Node(f"n{n} {chance.choice(texts_of(specimens))}") for n in range(24)]
    arrows = {(n, n + 1) for n in range(23) if n % 4} | {
        tuple(chance.sample(range(24), 2)) for _ in range(14)
    }
    page = show(page_of([Network("Loops", nodes, sorted(arrows))]))
    assert page.evaluate(COLLISIONS) == []
    assert (page.locator(".box").count(), page.locator(".arrow").count()) == (24, len(arrows))


def test_a_bridge_runs_from_left_to_right_with_its_rung_upright(show):
    nodes = [Node(name, tone="muted") for name in ("in", "a", "b", "out")] + [*map(Node, "ABCDE")]
    ends = [(0, 1), (0, 2), (1, 3), (2, 3), (1, 2)]
    arrows = [arrow for n, (a, b) in enumerate(ends, 4) for arrow in ((a, n), (n, b))]
    page = show(page_of([Network("Bridge", nodes, arrows, directed=False)]))
    assert page.evaluate(COLLISIONS) == []
    a, b, c, d, e = (box.bounding_box() for box in page.locator(".box").all())
    assert a["x"] == b["x"] < e["x"] < c["x"] == d["x"]
    assert a["y"] == c["y"] < e["y"] < b["y"] == d["y"]


def test_no_undirected_network_loses_a_node_or_overlaps(show):
    chance, networks = random.Random(3), []
    for size in [*range(2, 14)] * 4:
        arrows = [(chance.randrange(n), n) for n in range(1, size)]
        arrows += [tuple(chance.sample(range(size), 2)) for _ in range(size // 3)]
        nodes = [Node(f"n{n}", tone=chance.choice(["plain", "muted"])) for n in range(size)]
        networks.append(Network(str(arrows), nodes, arrows, directed=False))
    page = show(page_of(networks))
    assert page.evaluate(COLLISIONS) == []
    assert page.locator("text").count() == sum(len(network.nodes) for network in networks)


@pytest.mark.parametrize("before", ["", "Limit: 5 V. ", "Use a meter\n"])
def test_a_safety_warning_is_whole_and_white_on_black(show, before):
    warning = "Warning: " + "Live work, for a qualified electrician only. " * 50 + "End."
    question = Node("Volts?", [Node("Fuse", edge="no")], before + warning)
    page = show(page_of([Tree("", "questions", question)]))
    assert page.evaluate(COLLISIONS) == []
    lines = page.locator("text.reversed")
    assert " ".join(lines.all_text_contents()) == warning
    fill = "shape => getComputedStyle(shape).fill"
    assert lines.first.evaluate(fill) == "rgb(255, 255, 255)"
    assert page.locator("rect.alarm").evaluate(fill) == "rgb(0, 0, 0)"


@pytest.mark.parametrize("count", [5, 12, 20])
def test_no_name_on_a_category_axis_is_cut_or_left_out(show, count):
    names = [f"Counterbalance spring n{n}" for n in range(count)]
    axis = Axis("", ticks=list(enumerate(names)), limits=(-0.5, count - 0.5))
    page = show(page_of([Plot("", axis, Axis(""), [])]))
    assert page.evaluate(COLLISIONS) == []
    assert " ".join(names) in " ".join(page.locator("text").all_text_contents())


def test_every_cumulative_point_has_a_label_clear_of_the_vital_line(show):
    bars = [Bar(name, value) for name, value in zip("abcd", (52, 23, 15, 10), strict=True)]
    page = show(page_of([BarChart("", bars, cumulative=(0.52, 0.75, 0.9, 1))]))
    assert page.evaluate(COLLISIONS) == []
    line = page.locator(".mark").bounding_box()["y"]
    for share in ("52%", "75%", "90%"):
        label = page.get_by_text(share).bounding_box()
        assert not label["y"] < line < label["y"] + label["height"]


def test_a_long_narrow_table_prints_in_columns_and_in_order(show):
    table = Table("Ages", ["Unit", "Age"], [[f"u{n}x", "100"] for n in range(200)], (1,))
    texts = [sheet.extract_text() for sheet in printed(show(page_of([table])))]
    assert len(texts) == 2
    assert [text.count("Unit") for text in texts] == [3, 3]
    assert re.findall(r"u(\d+)x", " ".join(texts)) == [str(n) for n in range(200)]


def test_hostile_text_stays_text(show, specimens):
    hostile = f"</title></style></text></svg>{specimens.HOSTILE}"
    html = render_page(hostile, specimens.everything(hostile), product=hostile, today=date.min)
    page = show(html)
    assert page.locator("script, img").count() == 0
    assert page.locator("h1").text_content() == page.title() == hostile.replace("\x1b", "␛")
    assert "\x1b" not in html


def test_a_worksheet_prints_sideways_with_its_head_on_every_page(show):
    head = ["Row", *(f"Head{n}" for n in range(13))]
    rows = [[f"r{n}x", *["some words that wrap"] * 12, f"end{n}x"] for n in range(60)]
    intro = [Paragraph("An introduction. " * 40)] * 5
    sheets = printed(show(page_of([*intro, Table("Worksheet", head, rows, landscape=True)])))
    sizes = [(round(sheet.mediabox.width), round(sheet.mediabox.height)) for sheet in sheets]
    assert sizes == [(595, 842)] + [(842, 595)] * (len(sheets) - 1)
    texts = [sheet.extract_text() for sheet in sheets]
    assert len(texts) > 2
    assert all("Head12" in text for text in texts[1:])
    assert all(f"Page {n} of {len(texts)}" in text for n, text in enumerate(texts, 1))
    assert re.findall(r"end(\d+)x", " ".join(texts)) == [str(n) for n in range(60)]


def test_a_table_wider_than_any_page_loses_no_column(show):
    rows = [[f"row{r}", *(f"v{r}c{c}x" for c in range(70))] for r in range(3)]
    sheets = printed(show(page_of([Table("Wide", ["Name", *map(str, range(70))], rows)])))
    words = " ".join(sheet.extract_text() for sheet in sheets).split()
    assert {cell for row in rows for cell in row} <= set(words)


@pytest.mark.parametrize("name", ["centrifugal-pump", "pump-defects", "pump-station"])
def test_an_example_prints_with_nothing_clipped_and_no_bare_page(show, cli, tmp_path, name):
    assert cli("report", examples()[name], "-o", tmp_path / "r.html").code == 0
    page = show((tmp_path / "r.html").read_text(encoding="utf-8"))
    assert page.evaluate(COLLISIONS) == []
    for number, sheet in enumerate(printed(page), 1):
        places = places_of_text(sheet)
        assert all(MARGIN < x < sheet.mediabox.width - MARGIN for x, _, _ in places), number
        assert min(y for _, y, _ in places if y > 48) < 0.76 * sheet.mediabox.height, number


def test_a_phone_shows_a_table_of_sentences_without_scrolling(show, specimens):
    table = Table("", ["Level", "Where", "What"], [["warning", specimens.LONG, specimens.LONG]])
    assert show(page_of([table]), width=390).locator("table").bounding_box()["width"] < 390


def test_a_worksheet_wider_than_the_window_scrolls_by_itself(show):
    table = Table("", ["Counterbalancing"] * 12, [["Counterbalancing"] * 12], landscape=True)
    assert show(page_of([table]), 1000).evaluate("document.documentElement.scrollWidth") == 1000


def test_a_marked_word_is_not_broken_beside_long_texts(show, specimens):
    row = [specimens.LONG * 3, Span("confirmed", "bad"), specimens.LONG * 3]
    page = show(page_of([Table("", ["Cause", "Status", "Evidence"], [row])]))
    tops = page.locator("span.bad").evaluate("span => [...span.getClientRects()].map(r => r.top)")
    assert len(set(tops)) == 1


def test_a_phone_needs_no_sideways_scrolling_and_breaks_no_figure(show, specimens):
    page = show(page_of(specimens.everything(specimens.LONG)), width=360)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    lines = """cells => cells.map(cell => {
        const range = new Range(); range.selectNodeContents(cell);
        return range.getClientRects().length })"""
    assert set(page.locator("td.n").evaluate_all(lines)) == {1}
