"""Keys pressed at random, at the machine and at the desk, break nothing."""

import random

import pytest

from diagnost.methods.diagnosis.learning.learner import learn
from diagnost.methods.diagnosis.learning.records import read_records
from diagnost.resources import examples
from diagnost.store.parsing import parse_base
from diagnost.tables.cells import Sheet
from diagnost.tables.table import find_table

AT_THE_MACHINE = [
    *"ynynsulomwrp/abi1290.,-<",
    *["enter"] * 8,
    *["space", "up", "down", "escape", "delete", "backspace", "ctrl+z", "ctrl+y", "ctrl+n"],
]
AT_THE_DESK = [
    *"0159.%;/-ax[",
    *["enter", "tab", "right", "down", "ctrl+t"] * 3,
    *["up", "left", "delete", "f2", "f4", "f5", "f6", "escape", "end", "alt+up", "alt+down"],
    *["ctrl+b", "ctrl+n", "ctrl+d", "ctrl+z", "ctrl+y"],
]


def learned_study():
    """It has ratios, a joined sign and categories."""
    chance, rows = random.Random(0), [["H2 (ppm)", "CH4 (ppm)", "a", "b", "oil", "found"]]
    for _ in range(120):
        size, hot, a, b = 10 ** chance.uniform(0, 3), *(chance.randrange(2) for _ in range(3))
        found = ("sound", "leak", "arc", "hot")[2 * hot + (a ^ b)]
        oil = chance.choice(["dark", "clear", "[red]milky"])
        rows.append([size * (1 + 2 * hot + chance.random()), size, a, b, oil, found])
    return learn(read_records(find_table(Sheet("", "", rows)), "found")[0], "cases").study


def motor_study():
    return parse_base(examples()["three-phase-motor"].read_bytes(), "motor").studies[0]


@pytest.mark.parametrize("desk", [False, True])
@pytest.mark.parametrize("study", [learned_study, motor_study])
async def test_random_keys_break_nothing(ui, study, desk):
    chance = random.Random(2)
    async with ui(study()) as user:
        for key in chance.choices(AT_THE_DESK if desk else AT_THE_MACHINE, k=30):
            screen = type(user.app.screen).__name__
            if screen == "DiagnoseScreen" and desk:
                await user.press("f2")
            if key != "escape" or screen != "DiagnoseScreen":
                await user.press(key)
            assert user.app.is_running
            assert ".log" not in user.told + user.sees
