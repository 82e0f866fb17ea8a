import pytest

from diagnost.resources import examples
from diagnost.store.exports import export_study
from diagnost.store.sources import load_source

# (a or b) and (a or c), with 0.1, 0.2 and 0.3.
EXPECTED = 0.1 + 0.9 * 0.2 * 0.3
LAYOUTS = {
    "parents": "Name,Type,Parent,Probability\nTop,AND,,\nG1,OR,Top,\nG2,OR,Top,\n"
    "a,,G1,0.1\nb,,G1,0.2\na,,G2,\nc,,G2,0.3\n",
    "inputs": 'Event,Gate,Inputs,Probability\na,,,0.1\nTop,and,"G1, G2",\nG1,or,a b,\n'
    "G2,OR gate,A; c,\nb,,,0.2\nc,,,0.3\n",
    "levels": "Level,Name,Type,Probability (%)\n0,Top,AND,\n1,G1,OR,\n2,a,basic,10\n2,b,basic,20\n"
    "1,G2,1oo2,\n2,a,basic,10\n2,c,basic,30\n",
    "numbered": "Level,Name,Type,P\n1,Top,AND,\n1.1,G1,OR,\n1.1.1,a,,0.1\n1.1.2,b,,0.2\n"
    "1.2,G2,OR,\n1.2.1,a,,0.1\n1.2.2,c,,0.3\n",
    "tags": "ID,Name,Type,Parent ID,Probability\nT,Top,AND,,\nG1,Left,OR,T,\nG2,Right,OR,T,\n"
    'E1,Pump fails,,"G1, G2",0.1\nE2,Pump fails,,G1,0.2\nE3,Valve,,G2,0.3\n',
    "russian": "Дерево отказов\n\nСобытие;Тип;Входы;Вероятность\nВерх;И;Г1, Г2;\nГ1;ИЛИ;а, б;\n"
    "Г2;ИЛИ;а, в;\nа;;;0,1\nб;;;0,2\nв;;;0,3\n",
}


@pytest.fixture
def run(cli, tmp_path):
    def call(text, *flags):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return cli("system", tmp_path / "t.csv", "--json", *flags)

    return call


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_counts_a_repeated_event_once(run, layout):
    result = run(LAYOUTS[layout]).json
    assert result["probability"] == pytest.approx(EXPECTED)
    assert result["cut_sets_by_order"] == {"1": 1, "2": 1}


def test_importance_follows_its_definitions(run):
    first = run(LAYOUTS["parents"]).json["importance"][0]
    assert first["name"] == "a"
    assert first["birnbaum"] == pytest.approx(1 - 0.06)
    assert first["criticality"] == pytest.approx(0.94 * 0.1 / EXPECTED)
    assert first["risk_achievement_worth"] == pytest.approx(1 / EXPECTED)


def test_gates_and_events_may_be_on_two_sheets(cli, tmp_path):
    from openpyxl import Workbook

    book = Workbook()
    for row in [("Gate", "Type", "Inputs"), ("Top", "AND", "a, b")]:
        book.active.append(row)
    events = book.create_sheet("Events")
    for row in [("Event", "Probability"), ("a", 0.1), ("b", 0.2)]:
        events.append(row)
    book.save(tmp_path / "t.xlsx")
    assert cli("system", tmp_path / "t.xlsx", "--json").json["probability"] == pytest.approx(0.02)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Top,AND,,", "Top,AND,G1,", "Top → G1 → Top"),
        ("b,,G1,0.2", "b,,G9,0.2", '"G9", which is not defined'),
        ("b,,G1,0.2", "b,,G1,2", "cell D6: the probability is 2"),
        ("a,,G2,", "a,,G2,0.5", '"a" has another failure'),
        ("G1,OR", "G1,ORR", 'cell B3: "ORR"'),
        ("G1,OR", "G1,", '"G1" has inputs, but its type'),
        ("G1,OR", "G1,2 of 3", "said to have 3 inputs"),
        ("G1,OR", "G1,NOT", "takes one"),
    ],
)
def test_a_faulty_sheet_is_refused_by_place(run, old, new, message):
    outcome = run(LAYOUTS["parents"].replace(old, new))
    assert outcome.code == 2
    assert message in outcome.err


def test_cut_sets_need_no_probabilities(run):
    text = LAYOUTS["parents"].replace("0.3", "")
    assert run(text).code == 2
    result = run(text, "--sets-only").json
    assert result["probability"] is None
    assert [each["events"] for each in result["cut_sets"]] == [["a"], ["b", "c"]]


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    ("example", "study"),
    [("pump-station", "no-water"), ("pump-station", "station"), ("redundancy", "bridge")],
)
def test_export_then_import_gives_the_same_result(cli, tmp_path, example, study, ending):
    source, sheet = (examples()[example], "--study", study), tmp_path / f"out{ending}"
    assert cli("export", *source, "-o", sheet).code == 0
    before = cli("system", *source, "--json").json
    after = cli("system", sheet, "--json").json
    assert after["probability"] == pytest.approx(before["probability"], rel=1e-12)
    assert (after["kind"], after["single_points"]) == (before["kind"], before["single_points"])


@pytest.mark.parametrize("ending", [".csv", ".xml"])
def test_the_chosen_top_survives_an_export(cli, tmp_path, ending):
    tree = load_source(examples()["pump-station"]).base.find("no-water").edited(top="trip")
    (tmp_path / f"t{ending}").write_bytes(export_study(tree, ending))
    result = cli("system", tmp_path / f"t{ending}", "--json").json
    assert result["probability"] == pytest.approx(3 * 0.02**2 - 2 * 0.02**3)
