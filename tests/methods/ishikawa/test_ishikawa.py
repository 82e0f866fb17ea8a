from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnost.errors import Incomplete, InputError
from diagnost.methods.editor import Call
from diagnost.methods.ishikawa.method import METHOD
from diagnost.methods.ishikawa.model import Cause, Ishikawa
from diagnost.methods.ishikawa.outline import Outline, nested
from diagnost.resources import examples
from diagnost.store.exports import export_study
from diagnost.store.sources import load_source

TODAY = date(2026, 3, 31)


def diagram(outline):
    """From "A -a --b": each dash is a level."""
    lines = [(w.count("-"), Cause(id=w.strip("-"), name=w.strip("-"))) for w in outline.split()]
    return Ishikawa(id="i", effect="Leak", branches=nested(lines))


def written(study):
    return " ".join("-" * (len(path) - 1) + path[-1].name for path in study.paths())


@pytest.fixture
def imported(tmp_path):
    def read(text, *kinds):
        (tmp_path / "c.csv").write_text(text, encoding="utf-8")
        return load_source(tmp_path / "c.csv", kinds).base.studies[0]

    return read


def test_a_new_diagram_has_the_six_usual_branches_and_says_how_to_start():
    assert written(Ishikawa(id="i")) == "People Machine Material Method Measurement Environment"
    with pytest.raises(Incomplete, match="Name the effect"):
        METHOD.summarize(Ishikawa(id="i"), TODAY)


def test_a_line_moves_indents_and_goes_with_all_that_is_under_it():
    outline = Outline(diagram("A -a --b -c B -d"))
    moved, row = outline.move(1, 1)
    assert (written(moved), row) == ("A -c -a --b B -d", 2)
    assert written(outline.move(3, 1)[0]) == "A -a --b B -c -d"
    assert written(outline.move(4, -1)[0]) == "B -d A -a --b -c"
    assert written(outline.move(0, -1)[0]) == "A -a --b -c B -d"
    assert written(outline.indent(3, 1)) == "A -a --b --c B -d"
    assert written(outline.indent(4, 1)) == "A -a --b -c -B --d"
    assert written(outline.remove(1)) == "A -c B -d"


def test_a_fourth_level_is_refused():
    with pytest.raises(InputError, match="3 levels"):
        Outline(diagram("A -a --b ---c ---d")).indent(4, 1)
    with pytest.raises(ValueError, match="3 levels"):
        diagram("A -a --b ---c ----d")


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["move", "indent", "insert"]),
            st.integers(0, 7),
            st.sampled_from([-1, 1]),
        )
    )
)
def test_no_rearranging_loses_a_cause(edits):
    study = diagram("A -a --b ---c -d B C -e")
    for verb, row, by in edits:
        outline = Outline(study)
        try:
            study = outline.insert(row) if verb == "insert" else getattr(outline, verb)(row, by)
        except InputError:
            continue
        study = study[0] if verb == "move" else study
    assert sorted(written(study).replace("-", "").split()) == [*"ABCabcde"]


def test_causes_are_added_marked_and_settled_on_the_shared_screen():
    study = METHOD.steps(Ishikawa(id="i"))[0].form[0].apply("Leak")
    study = METHOD.steps(study)[0].commands[0].run(Call({"causes": "Wear; Dirt"}, row=1)).changed
    study = METHOD.steps(study)[0].commands[1].run(Call(row=3)).changed
    assert METHOD.summarize(study, TODAY)[0].text == "2 possible causes. Check next: “Dirt”."
    checks = METHOD.steps(study)[1]
    assert [checks.grid.text(row, 0) for row in range(1, checks.grid.row_count)] == ["Wear", "Dirt"]
    assert "no longer" in checks.commands[1].run(Call(row=2)).message
    study = checks.grid.edit(2, 2, "c")
    assert METHOD.summarize(study, TODAY)[0].text == "2 possible causes. Confirmed: “Dirt”."
    assert "no-evidence" in [finding.rule for finding in METHOD.review(study, TODAY)]


def test_ruling_out_a_cause_rules_out_what_hangs_from_it():
    study = Outline(diagram("A -a --b -c")).edit(1, status="ruled out")
    study = Outline(study).edit(2, status="confirmed")
    assert METHOD.summarize(study, TODAY)[0].text.startswith("3 possible causes, 2 ruled out.")
    assert "contradiction" in [finding.rule for finding in METHOD.review(study, TODAY)]


@pytest.mark.parametrize(
    "text",
    [
        "Branch,Cause,Sub-cause\nMachine,Wear,Dirt\nMachine,Play,\nMethod,Haste,\n",
        "Leaks\n\nCATEGORY;Possible cause;Why?\nMachine;Wear;\n;;Dirt\n;Play;\nMethod;Haste;\n",
        "Category,Cause,Sub-cause\nMachine,Wear,\nMethod,Haste,\nmachine,Play,\nMachine,wear,Dirt\n",
    ],
)
def test_every_layout_of_rows_is_recognised_and_gives_the_same_diagram(imported, text):
    assert written(imported(text)) == "Machine -Wear --Dirt -Play Method -Haste"


def test_a_column_for_each_branch_is_read(imported):
    study = imported("Man,Machine,Material,Method\nHaste,Wear,,Guess\n,Play,,\n")
    assert written(study) == "Man -Haste Machine -Wear -Play Material Method -Guess"


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("Branch,Cause,Status\nMachine,Wear,open\nMachine,Play,perhaps\n", "cell C3"),
        ("Branch,Cause\n,Wear\nMachine,Play\n", "cell A2"),
        ("Effect,Branch,Cause\nLeak,Machine,Wear\nNoise,Machine,Play\n", "column A"),
    ],
)
def test_a_faulty_sheet_is_refused_by_place(imported, text, place):
    with pytest.raises(InputError, match=place):
        imported(text, "ishikawa")


@pytest.mark.parametrize("ending", [".xlsx", ".csv"])
def test_export_then_import_loses_nothing(tmp_path, ending):
    study = load_source(examples()["pump-defects"]).base.find("seal-leak")
    (path := tmp_path / f"out{ending}").write_bytes(export_study(study, ending))
    (back,) = load_source(path).base.studies

    def marks(each):
        return [(p[-1].dominant, p[-1].status, p[-1].evidence) for p in each.paths()]

    assert (written(back), marks(back), back.effect) == (written(study), marks(study), study.effect)
