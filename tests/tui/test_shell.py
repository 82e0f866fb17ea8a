import pytest
from textual import events

from diagnost.methods.registry import KINDS
from diagnost.resources import examples
from diagnost.store.session import Session
from diagnost.store.sources import load_source

HOSTILE = "[red]x[/] [@click=app.quit]y[/] \x1b[2J"


def example(name):
    return load_source(examples()[name]).base


async def test_new_knowledge_base_from_the_home_screen(ui, tmp_path):
    async with ui() as user:
        await user.press("n")
        await user.type("Gear pump", "enter")
        assert "There is no study yet" in user.sees
        await user.press("n")
        await user.type("thres", "enter")
        assert user.study.kind == "threshold"
    assert Session.open(tmp_path / "gear-pump.json").base.studies[0].kind == "threshold"
    async with ui() as user:
        assert "gear-pump.json" in user.sees


async def test_example_is_copied_on_the_first_edit_and_never_changed(ui, tmp_path):
    shipped = examples()["iron-in-oil"]
    before = shipped.read_bytes()
    async with ui() as user:
        await user.press(*["down"] * (2 + list(examples()).index("iron-in-oil")), "enter")
        assert not list(tmp_path.glob("*.json"))
        await user.type("Copper", "enter")
    assert Session.open(tmp_path / "iron-in-oil.json").base.studies[0].quantity == "Copper"
    assert shipped.read_bytes() == before


async def test_result_follows_each_keystroke_and_escape_takes_it_back(ui):
    async with ui(example("iron-in-oil")) as user:
        assert "above 13.8" in user.sees
        await user.press("ctrl+t")
        await user.type("1")
        assert "above 15.5" in user.sees
        await user.press("escape")
        assert "above 13.8" in user.sees
        assert not user.base.history


async def test_refused_cell_stays_to_be_mended(ui):
    async with ui(example("iron-in-oil")) as user:
        await user.press("ctrl+t")
        await user.type("-5", "enter")
        assert not user.base.history
        await user.press("home", "delete", "enter")
        assert user.study.miss_cost == 5
        await user.press("ctrl+z")
        assert user.study.miss_cost == 20
        await user.press("ctrl+y")
        assert user.study.miss_cost == 5


async def test_pasted_block_is_one_edit_and_all_or_nothing(ui):
    async with ui(KINDS["pareto"].model(id="p")) as user:
        while not user.app.screen.step.grid:
            await user.press("ctrl+t")
        user.app.screen.query_one("#table").focus()
        await user.wait()
        user.app.post_message(events.Paste("Crack\t10\r\nStain\tmany\r\n"))
        await user.wait()
        assert "asted row 2, column 2" in user.sees
        assert not user.base.history
        user.app.post_message(events.Paste('Crack\t10\r\n"Deep\nstain"\t6\r\n'))
        await user.wait()
        assert "Deep stain" in user.sees
        assert len(user.base.history) == 1


async def test_file_changed_by_someone_else_is_merged_on_request(ui, tmp_path):
    async with ui(example("iron-in-oil")) as user:
        other = Session.open(tmp_path / "base.json")
        other.apply(other.base.studies[0].edited(unit="ppm"))
        other.save()
        await user.type("Copper", "enter", "ctrl+s")
        assert "someone else has changed" in user.sees
        await user.press("enter")
    study = Session.open(tmp_path / "base.json").base.studies[0]
    assert (study.quantity, study.unit) == ("Copper", "ppm")


async def test_reason_release_and_report_from_the_menu(ui, tmp_path):
    import hashlib

    async with ui(example("iron-in-oil")) as user:
        await user.type("Copper", "enter", "ctrl+k")
        await user.type("give a", "enter")
        await user.type("Other metal", "enter", "ctrl+k")
        await user.type("release", "enter")
        await user.type("B\nQuality manager\n", "enter", "ctrl+r", "enter")
    page = (tmp_path / "base.html").read_text(encoding="utf-8")
    assert "Other metal" in page and "Quality manager" in page
    assert hashlib.sha256((tmp_path / "base.json").read_bytes()).hexdigest() in page


async def test_deleted_study_comes_back(ui):
    async with ui(example("iron-in-oil")) as user:
        before = user.base.studies
        await user.press("escape", "ctrl+d")
        assert len(user.base.studies) == len(before) - 1
        await user.press("ctrl+z")
        assert user.base.studies == before


@pytest.mark.parametrize("kind", KINDS)
async def test_empty_study_opens_with_help_and_keeps_its_title_as_text(ui, kind):
    async with ui(KINDS[kind].model(id="s", title=HOSTILE)) as user:
        assert "[red]x[/]" in user.sees and "\x1b" not in user.sees
        await user.press("f1")
        assert KINDS[kind].method.explanation.split()[0] in user.sees
        await user.press("escape", "ctrl+k")
        await user.type("history")
        assert "Who changed what" in user.sees


async def test_expert_orders_a_list_with_a_tie(ui):
    from diagnost.methods.editor import Ordering
    from diagnost.tui.steps.ordering import OrderingDialog

    answers = []
    async with ui() as user:
        user.app.push_screen(OrderingDialog(Ordering("r", "Designer", "abc")), answers.append)
        await user.wait()
        await user.press("enter", "backspace", "down", "down", "enter", "enter", "=", "enter")
    assert answers == ["2,2,1"]


async def test_typed_name_opens_the_file_and_its_reading_can_be_corrected(ui, tmp_path):
    (tmp_path / "ages.csv").write_text("hours,status\n67,F\n120,F\n130,S\n220,F\n290,F\n")
    async with ui() as user:
        await user.press("o")
        await user.type("ages.csv", "enter")
        assert "4 as failed" in user.sees
        await user.press("c", "enter")
        await user.type("S")
        while "How ages.csv was read" not in user.sees:
            await user.press("enter")
        assert "1 as failed" in user.sees
        await user.press("enter")
        assert user.study.kind == "life"


async def test_wrong_kind_leads_back_to_the_question(ui, tmp_path):
    (tmp_path / "odd.csv").write_text("alpha,beta\nx,y\nz,w\n")
    async with ui(tmp_path / "odd.csv") as user:
        assert "A alpha, B beta" in user.sees
        await user.type("wear", "enter", "escape")
        assert "What does odd.csv hold?" in user.sees


async def test_enter_finishes_a_dialog_that_ends_in_a_list(ui):
    from diagnost.methods.editor import Question
    from diagnost.tui.dialogs import Ask

    answers = []
    async with ui() as user:
        questions = [Question("a", "Text", "x"), Question("b", "List", choices=("one", "two"))]
        user.app.push_screen(Ask("Title", questions), answers.append)
        await user.wait()
        await user.press("enter", "space", "down", "enter", "enter")
    assert answers == [{"a": "x", "b": "two"}]


async def test_link_key_does_not_make_the_same_study_twice_unasked(ui):
    base = example("pump-station")
    logic = next(study.id for study in base.studies if study.kind == "logic")
    async with ui(base, study=logic) as user:
        await user.press("ctrl+l")
        made, count = user.study.id, len(user.base.studies)
        user.app.show_study(logic)
        await user.wait()
        await user.press("ctrl+l", "enter")
        assert (user.study.id, len(user.base.studies)) == (made, count)


async def test_keys_typed_in_one_burst_reach_the_dialogs_that_they_open(ui):
    async with ui() as user:
        for key in ("n", *"Burst", "enter", "n", *"pareto", "enter"):
            user.app.post_message(events.Key(key, key if len(key) == 1 else None))
        await user.wait_to_see("Burst › Pareto")
        assert (user.base.product, user.study.kind) == ("Burst", "pareto")
