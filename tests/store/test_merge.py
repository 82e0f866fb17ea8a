import shutil
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from diagnost.methods.diagnosis.model import Case, Diagnosis, DiagnosisStudy
from diagnost.methods.fmea.model import Action, Fmea, Row, starter_scales
from diagnost.methods.stored import Ref, inserted, moved, removed, replaced
from diagnost.store.diff import changes_between, in_words
from diagnost.store.layout import dump_base
from diagnost.store.merge import merge_bases
from diagnost.store.model import KnowledgeBase
from diagnost.store.parsing import parse_base

ROWS = [Row(id=f"r{n}", cause=f"Cause {n}", severity=4, occurrence=4) for n in range(6)]
FIELD = DiagnosisStudy(id="d", diagnoses=[Diagnosis(id="worn", name="Worn")])
BASE = KnowledgeBase(product="Pump", studies=[Fmea(id="f", title="PFMEA", rows=ROWS), FIELD])


def with_rows(base, rows):
    return base.with_study(base.studies[0].edited(rows=rows))


def with_cell(base, place, **changes):
    rows = base.studies[0].rows
    return with_rows(base, replaced(rows, place, rows[place].edited(**changes)))


def with_cases(base, *ids):
    cases = [Case(id=name, diagnosis="worn") for name in ids]
    return base.with_study(base.studies[1].edited(cases=(*base.studies[1].cases, *cases)))


def ids(base):
    return [row.id for row in base.studies[0].rows]


def test_diff_speaks_as_an_engineer_does():
    new = with_cell(BASE, 0, occurrence=2, actions=[Action(id="a", text="Rivet it")])
    new = with_rows(new, moved(removed(new.studies[0].rows, 1), 2, 3)).without_study("d")
    assert [in_words(change) for change in changes_between(BASE, new)] == [
        'Study "d" removed',
        "Cause 1: removed from the rows",
        "Cause 0: occurrence 4 → 2",
        "Cause 0 › Rivet it: added to the actions",
        "PFMEA: rows put in another order",
    ]


sides = st.tuples(
    st.dictionaries(
        st.tuples(st.integers(0, 5), st.sampled_from(["severity", "occurrence"])),
        st.integers(5, 7),
    ),
    st.integers(0, 3),
    st.lists(st.integers(0, 6), max_size=3),
)


@given(sides, sides)
def test_merging_loses_no_case_and_no_one_sided_edit(ours, theirs):
    def version(name, cells, cases, new_rows):
        base = with_cases(BASE, *(f"{name}{n}" for n in range(cases)))
        for (place, field), value in cells.items():
            base = with_cell(base, place, **{field: value})
        for number, place in enumerate(new_rows):
            base = with_rows(base, inserted(base.studies[0].rows, place, Row(id=f"{name}{number}")))
        return base

    mine, other = version("a", *ours), version("b", *theirs)
    merged = merge_bases(BASE, mine, other)
    rows = {row.id: row for row in merged.base.studies[0].rows}
    for (place, field), value in (theirs[0] | ours[0]).items():
        assert getattr(rows[f"r{place}"], field) == value
    clashes = [key for key in ours[0] if theirs[0].get(key, ours[0][key]) != ours[0][key]]
    assert {c.path[-2:] for c in merged.conflicts} == {(f"r{p}", field) for p, field in clashes}
    assert len(merged.base.studies[1].cases) == ours[1] + theirs[1]
    for side in (mine, other):
        assert [key for key in ids(merged.base) if key in ids(side)] == ids(side)
    assert parse_base(dump_base(merged.base), "merged") == merged.base


def test_conflict_is_named_and_the_losing_value_stays_on_record():
    merged = merge_bases(BASE, with_cell(BASE, 0, severity=2), with_cell(BASE, 0, severity=9))
    assert [str(conflict) for conflict in merged.conflicts] == [
        "PFMEA › Cause 0 › severity: it was 4; ours has 2, and theirs has 9. The result has ours."
    ]
    assert merged.base.history[-1].changes[0].old == 9


def test_row_deleted_here_and_edited_there_is_kept():
    merged = merge_bases(BASE, with_rows(BASE, ROWS[1:]), with_cell(BASE, 0, severity=9))
    assert "ours deleted it, and theirs changed it" in str(merged.conflicts[0])
    assert merged.base.studies[0].rows[0].severity == 9


def test_their_new_order_is_taken_when_we_kept_ours():
    merged = merge_bases(BASE, with_cell(BASE, 0, severity=9), with_rows(BASE, ROWS[::-1]))
    assert ids(merged.base) == ["r5", "r4", "r3", "r2", "r1", "r0"]
    assert not merged.conflicts


def test_edits_that_cannot_hold_together_conflict():
    shorter = BASE.with_study(BASE.studies[0].edited(scales=starter_scales(top=5)))
    merged = merge_bases(BASE, shorter, with_cell(BASE, 0, severity=9))
    assert "cannot hold together" in str(merged.conflicts[0])
    assert parse_base(dump_base(merged.base), "merged") == merged.base


def test_link_to_what_the_other_side_deleted_conflicts():
    fault = FIELD.diagnoses[0].edited(causes=[Ref(study="f", item="r0")])
    linked = BASE.with_study(FIELD.edited(diagnoses=[fault]))
    merged = merge_bases(BASE, linked, with_rows(BASE, ROWS[1:]))
    assert "the other deleted" in str(merged.conflicts[0])
    assert merged.base.studies[1].diagnoses[0].causes == ()


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
@pytest.mark.parametrize(("severity", "clean"), [(2, True), (9, False)])
def test_git_merges_through_the_driver(tmp_path, severity, clean):
    def git(*arguments):
        identity = ("-c", "user.name=Tester", "-c", "user.email=tester@example.org")
        return subprocess.run(["git", *identity, *arguments], cwd=tmp_path, capture_output=True)

    def commit(base):
        (tmp_path / "pump.json").write_bytes(dump_base(base))
        git("add", ".")
        assert git("commit", "-m", "Edit").returncode == 0

    git("init", "-b", "office")
    driver = f'"{sys.executable}" -m diagnost merge %O %A %B -o %A'
    git("config", "merge.diagnost.driver", driver)
    (tmp_path / ".gitattributes").write_text("pump.json merge=diagnost\n")
    commit(BASE)
    git("branch", "laptop")
    commit(with_cases(with_cell(BASE, 0, severity=2), "office"))
    git("checkout", "laptop")
    commit(with_cases(with_cell(BASE, 0, severity=severity), "laptop"))
    assert (git("merge", "office", "-m", "Merge").returncode == 0) is clean
    merged = parse_base((tmp_path / "pump.json").read_bytes(), "pump.json")
    assert [case.id for case in merged.studies[1].cases] == ["laptop", "office"]


def test_fault_deleted_at_the_office_and_found_in_the_field_conflicts():
    office = BASE.with_study(FIELD.edited(diagnoses=()))
    merged = merge_bases(BASE, office, with_cases(BASE, "field"))
    assert [str(conflict) for conflict in merged.conflicts] == [
        "d › Worn: ours deleted it, and the other side refers to it. It is kept."
    ]
    assert merged.base.studies[1] == with_cases(BASE, "field").studies[1]
