import json
import os
import select
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from diagnost.store.session import Session

pytestmark = pytest.mark.skipif(os.name == "nt", reason="uses fork, signals and a pty")


def editors(*arguments):
    script = Path(__file__).with_name("editors.py")
    command = [sys.executable, script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_killed_200_times_the_file_opens_with_all_but_the_last_second(tmp_path):
    results = editors("killed", tmp_path, 200)
    assert len(results) == 200
    assert [(kept, old) for kept, old in results if kept < old] == []
    assert sum(old > 0 for _, old in results) > 50


def test_disk_with_no_room_says_so_and_loses_nothing(tmp_path):
    outcome = editors("no_room", tmp_path)
    assert "cannot write it" in outcome["trouble"]
    assert (outcome["file"], outcome["later"]) == (1, 2)


def test_read_only_folder_says_where_the_work_is():
    # Not tmp_path, which the unprivileged user could not enter.
    with tempfile.TemporaryDirectory() as folder:
        outcome = editors("read_only_folder", folder)
    assert "permission denied" in outcome["trouble"]
    assert "Your work is safe in" in outcome["trouble"]
    assert (outcome["file"], outcome["rescue"]) == (1, 2)


def test_two_programs_on_one_file_lose_no_edit(tmp_path):
    assert editors("rivals", tmp_path, 25) == {"codes": [0, 0], "rows": 50}


class Terminal:
    def __init__(self, *arguments, prelude=""):
        import pty

        self.master, slave = pty.openpty()
        script = (
            "import fcntl, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0)\n"
            f"{prelude}\nfrom diagnost.cli import main; main()"
        )
        self.process = subprocess.Popen(
            [sys.executable, "-c", script, *map(str, arguments)],
            **dict.fromkeys(("stdin", "stdout", "stderr"), slave),
            start_new_session=True,
            env=os.environ | {"TERM": "xterm", "COLUMNS": "80", "LINES": "24"},
        )
        os.close(slave)
        self.seen = b""

    def type(self, keys, until):
        os.write(self.master, keys.encode())
        deadline = time.monotonic() + 120
        while until.encode() not in self.seen:
            assert time.monotonic() < deadline, self.seen[-2000:]
            if select.select([self.master], [], [], 0.1)[0]:
                self.seen += os.read(self.master, 65536)


# With autosave held back, only the handling of the ending can have saved the edit.
NO_AUTOSAVE = "import diagnost.store.autosave as a; a.DELAY_SECONDS = 3600"


@pytest.fixture
def file(cli, tmp_path):
    cli("new", tmp_path / "a.json", "--example", "iron-in-oil")
    return tmp_path / "a.json"


@pytest.mark.parametrize("ending", ["closed", "terminated"])
def test_closed_terminal_keeps_even_the_cell_being_typed(file, ending):
    terminal = Terminal(file, prelude=NO_AUTOSAVE)
    terminal.type("", until="Act when")
    terminal.type("Copper\rpercent", until="percent")
    if ending == "closed":
        os.close(terminal.master)
    else:
        terminal.process.send_signal(signal.SIGTERM)
        terminal.type("", until="\x1b[?1049l")
    terminal.process.wait(60)
    study = Session.open(file).base.studies[0]
    assert (study.quantity, study.unit) == ("Copper", "percent")


def test_error_in_a_screen_keeps_the_work_and_names_a_log(file):
    bug = "from diagnost.tui.steps.screen import StepsScreen as S; S.action_step = lambda *_: 1 / 0"
    terminal = Terminal(file, prelude=f"{NO_AUTOSAVE}\n{bug}")
    terminal.type("", until="Act when")
    terminal.type("Copper\r\x14", until="Your work is saved in")
    assert terminal.process.wait(60) == 70
    assert b"diagnost-errors.log" in terminal.seen and b"Traceback" not in terminal.seen
    assert Session.open(file).base.studies[0].quantity == "Copper"
    assert (
        "ZeroDivisionError" in Path(os.environ["DIAGNOST_HOME"], "diagnost-errors.log").read_text()
    )
