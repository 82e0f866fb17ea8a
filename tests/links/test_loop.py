from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from diagnost.links.drafting import draft_from
from diagnost.links.field_cases import cases_by_row
from diagnost.links.frequency import field_test, seen_in_field
from diagnost.links.linked import all_findings, summary
from diagnost.links.proposals import proposals
from diagnost.methods.diagnosis import edits
from diagnost.methods.fmea.model import Action, Fmea, Row, Service
from diagnost.methods.stored import removed, replaced
from diagnost.store.history import logged
from diagnost.store.model import KnowledgeBase
from diagnost.store.references import dangling

TODAY = date(2026, 6, 1)
# The starter scale: rating 3 is 1 in 15,000, 4 is 1 in 2,000, 5 is 1 in 400 and 6 is 1 in 80.
ROWS = [
    Row(
        id="die",
        mode="Bent",
        effect="Seizes",
        cause="Worn die",
        control="Gauge",
        severity=9,
        occurrence=4,
        detection=1,
        actions=[Action(id="a", text="Regrind")],
    ),
    Row(
        id="stock",
        mode="Bent",
        effect="Seizes",
        cause="Bad stock",
        control="None",
        severity=9,
        occurrence=6,
        detection=10,
    ),
    Row(
        id="seal",
        mode="Leaks",
        effect="Drips",
        cause="Cut seal",
        control="Air test",
        severity=3,
        occurrence=5,
        detection=10,
    ),
]


def drafted(rows=ROWS, **fields):
    fmea = Fmea(id="f", rows=rows, **fields)
    return draft_from(KnowledgeBase(studies=[fmea]), fmea, None).changed


def updated(base, rows=None):
    if rows is not None:
        base = logged(base, base.with_study(base.studies[0].edited(rows=rows)))
    return draft_from(base, *base.studies).changed


def with_cases(base, count, diagnosis="cause-die", **fields):
    study = base.studies[1]
    for _ in range(count):
        study = edits.add_case(study, **{"diagnosis": diagnosis, "when": TODAY} | fields)
    return logged(base, base.with_study(study))


def rules(base):
    return {finding.rule for finding in all_findings(base, TODAY)}


def test_worksheet_seeds_the_matrix():
    study = drafted().studies[1]
    die, stock, seal = study.diagnoses
    assert [d.name for d in study.diagnoses] == ["Worn die", "Bad stock", "Cut seal"]
    assert stock.prior > seal.prior > die.prior
    assert die.miss_cost > seal.miss_cost
    assert die.remedy == "Regrind"
    signs = {sign.name: sign for sign in study.signs}
    assert set(signs) == {"Seizes", "Drips", "Bent", "Leaks", "Gauge", "Air test"}
    assert set(signs["Seizes"].cells) == {die.id, stock.id}
    assert (signs["Gauge"].cells[die.id], signs["Air test"].cells[seal.id]) == (0.95, 0.3)
    assert all(item.drafted for item in (*study.diagnoses, *study.signs))


def test_update_adds_what_is_new_and_keeps_every_edit():
    base = drafted()
    study = edits.edit_diagnosis(base.studies[1], "cause-die", name="Die worn", prior=7)
    study = edits.set_cell(study, "effect-die", "cause-die", 0.55)
    study = edits.remove_sign(edits.remove_diagnosis(study, "cause-seal"), "control-die")
    rows = [
        ROWS[0].edited(cause="Blunt die", occurrence=9),
        ROWS[1].edited(cause="Soft stock", occurrence=2),
        ROWS[2],
        ROWS[0].edited(id="new", cause="Burr", actions=()),
    ]
    behind = base.with_study(study).with_study(base.studies[0].edited(rows=rows))
    assert "draft-behind" in rules(behind)
    after = updated(behind)
    die, stock, burr = after.studies[1].diagnoses
    assert (die.name, die.prior) == ("Die worn", 7)
    assert stock.name == "Soft stock" and stock.prior < study.diagnoses[1].prior
    assert after.studies[1].sign("effect-die").cells == {die.id: 0.55, stock.id: 0.8, burr.id: 0.8}
    assert after.studies[1].sign("control-die") is None
    assert "draft-behind" not in rules(after)
    assert updated(after) == after


def test_confirmed_figure_no_longer_follows_the_rating():
    base = drafted()
    base = base.with_study(edits.edit_diagnosis(base.studies[1], "cause-die", drafted=False))
    after = updated(base, replaced(ROWS, 0, ROWS[0].edited(occurrence=9)))
    assert after.studies[1].diagnoses[0].prior == base.studies[1].diagnoses[0].prior


def test_one_cause_with_two_effects_is_one_fault_until_they_part():
    twin = ROWS[0].edited(id="twin", effect="Noise")
    base = drafted([twin, *ROWS])
    assert len(base.studies[1].diagnoses) == 3
    after = updated(base, [twin.edited(cause="Loose die"), *ROWS]).studies[1]
    assert [d.name for d in after.diagnoses] == ["Worn die", "Bad stock", "Cut seal", "Loose die"]
    assert [ref.item for ref in after.diagnoses[0].causes] == ["die"]


@given(st.lists(st.integers(0, 2), max_size=3), st.booleans())
def test_deleting_a_linked_row_leaves_no_dangling_link(places, whole_study):
    base = with_cases(drafted(), 2)
    for place in places:
        fmea = base.studies[0]
        base = logged(base, base.with_study(fmea.edited(rows=removed(fmea.rows, place))))
    if whole_study:
        base = logged(base, base.without_study("f"))
    assert [finding for study in base.studies for finding in dangling(base, study)] == []
    assert len(base.studies[-1].cases) == 2


def test_check_names_a_link_that_was_broken_by_hand():
    assert "dangling-link" in rules(drafted().without_study("f"))


@pytest.mark.parametrize(
    "service", [Service(units=400), Service(units=7, hours=8e6, design_life=20_000)]
)
def test_cases_are_tested_against_the_units_in_service(service):
    base = with_cases(with_cases(drafted(service=service), 5), 5, "cause-stock")
    die, stock = field_test(base.studies[0], seen_in_field(base, base.studies[0])).frequencies
    assert die.p == pytest.approx(stats.poisson.sf(4, 400 / 2000))
    assert (die.proposed, stock.proposed) == (6, None)
    assert cases_by_row(base, base.studies[0]) == {"die": 5, "stock": 5}


def test_without_units_causes_are_tested_against_each_other():
    base = with_cases(with_cases(drafted(), 4), 6, "cause-stock")
    die, stock = field_test(base.studies[0], seen_in_field(base, base.studies[0])).frequencies
    share = 0.0005 / (0.0005 + 0.0125 + 0.0025)
    assert die.p == pytest.approx(stats.binomtest(4, 10, share, alternative="greater").pvalue)
    assert stats.binom.sf(3, 10, 0.0025 / 0.0175) < 0.05 < stats.binom.sf(3, 10, 0.0125 / 0.0275)
    assert (die.proposed, stock.proposed) == (6, None)


def test_nothing_is_rerated_until_a_person_accepts():
    base = with_cases(drafted(service=Service(units=400)), 5)
    assert base.studies[0].rows[0].occurrence == 4
    (proposal,) = proposals(base, base.studies[0])
    accepted, declined = proposal.accepted(), proposal.declined()
    assert [b.studies[0].rows[0].occurrence for b in (accepted, declined)] == [6, 4]
    assert "occurrence-too-low" in rules(base) - rules(accepted) - rules(declined)
    assert "occurrence-too-low" in rules(with_cases(declined, 15))


def test_withdrawn_cases_do_not_count():
    base = with_cases(drafted(service=Service(units=400)), 5, withdrawn="Wrong machine")
    assert proposals(base, base.studies[0]) == []


def test_unknown_fault_proposes_a_row_that_its_cases_then_count_for():
    base = with_cases(
        with_cases(drafted(), 1, None, other="Rag inside"), 1, None, other="rag  inside"
    )
    (proposal,) = proposals(base, base.studies[0])
    after = proposal.accepted()
    row = after.studies[0].rows[-1]
    assert (row.cause, row.occurrence) == ("Rag inside", None)
    assert cases_by_row(after, after.studies[0]) == {row.id: 2}
    assert "cause-missing" not in rules(after) | rules(proposal.declined())
    assert len(updated(after).studies[1].diagnoses) == 4


@pytest.mark.parametrize(("day", "flagged"), [(date(2026, 2, 1), False), (date(2026, 4, 1), True)])
def test_cause_that_recurs_after_its_action_is_flagged(day, flagged):
    done = Action(id="a", text="Regrind", status="done", closed=date(2026, 3, 1))
    base = with_cases(drafted([ROWS[0].edited(actions=[done]), *ROWS[1:]]), 1, when=day)
    assert ("recurred-after-action" in rules(base)) is flagged


def test_on_one_day_the_history_says_which_came_first():
    def closed(base):
        done = ROWS[0].edited(actions=[ROWS[0].actions[0].edited(status="done", closed=TODAY)])
        return logged(base, base.with_study(base.studies[0].edited(rows=[done, *ROWS[1:]])))

    assert "recurred-after-action" in rules(with_cases(closed(drafted()), 1))
    assert "recurred-after-action" not in rules(closed(with_cases(drafted(), 1)))


def test_trace_leads_from_a_high_risk_to_its_signs_and_cases():
    base = with_cases(drafted(), 1, "cause-stock", machine="P-7")
    table = summary(base, base.studies[0], TODAY)[-1].blocks[0]
    cause, _, action, fault, signs, cases = table.rows[0]
    assert (cause.link, action.text) == ("f--stock", "none")
    assert fault[0].link == "f-diagnosis--cause-stock"
    assert [span.text for span in signs[::2]] == ["Bent", "Seizes"]
    assert cases[0].text == "P-7 2026-06-01"
