"""The whole loop by keyboard, key for key as docs/tutorial.md tells it."""

import re

import diagnost
from diagnost.store.session import Session


def chance_of_clogging(study):
    posterior = diagnost.run("diagnose", "pump.json", "--study", study)["posterior"]
    return posterior["Impeller passages clogged by debris"]


async def test_field_cases_correct_the_diagnosis_and_the_fmea(ui, cli, tmp_path):
    cli("new", "pump.json", "--example", "centrifugal-pump")
    cli("release", "pump.json", "A", "--approver", "Quality manager")
    async with ui(tmp_path / "pump.json") as user:
        await user.press("enter", "ctrl+n")
        await user.type("Liquid hotter than specified", "enter", "up")
        for _ in range(6):
            if "How often" not in user.sees:
                await user.press("tab")
        await user.type("34")
        new = user.study.rows[1]
        assert (new.cause[:6], new.severity, new.occurrence, new.detection) == ("Liquid", 7, 3, 4)
        await user.press("ctrl+k")
        await user.type("units", "enter", *["down"] * 4)
        await user.type("200", "enter", "escape")

        await user.press("ctrl+l")
        await user.type("draft another", "enter")
        assert "draft figures" in user.sees
        draft = user.study.id
        assert "Liquid hotter than specified" in [fault.name for fault in user.study.diagnoses]
        user.app.session.save()
        before = chance_of_clogging(draft)

        for machine in ("P-101", "P-102"):
            await user.type("flow and", "enter", "enter", "n", "s", "r")
            await user.type("clogged", "enter")
            await user.type(machine, "enter", "enter", "enter")
            assert f"Recorded on {machine}" in user.sees
            await user.press("enter")

        await user.press("escape", "home", "enter")
        await user.wait_to_see("Cases")
        await user.press("ctrl+l", "enter")
        assert "occurrence 3 → 6" in user.sees and "2 field cases in 200" in user.sees
        await user.press("enter", "ctrl+r", "enter", "ctrl+q")

    base = Session.open(tmp_path / "pump.json").base
    assert {row.id: row.occurrence for row in base.studies[0].rows}["clogged-impeller"] == 6
    assert chance_of_clogging(draft) > 2 * before
    page = (tmp_path / "pump.html").read_text(encoding="utf-8")
    assert "Impeller passages clogged by debris: occurrence 3 → 6" in page
    trace = page.partition("Trace of the high risks")[2].partition("</table>")[0]
    assert "P-102" in trace
    assert set(re.findall(r'href="#([^"]+)"', trace)) <= set(re.findall(r' id="([^"]+)"', page))
    assert cli("check", "pump.json").code == 1
