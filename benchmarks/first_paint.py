"""Time from starting the process to its first screen, beside a bare Textual app.

Each program runs in a real pseudo-terminal, in turn, and the ratio is taken pair by pair.
"""

import os
import pty
import select
import subprocess
import sys
import tempfile
import time
from statistics import median

from diagnost.resources import examples

RUNS = 11
BARE = """
from textual.app import App
from textual.widgets import Footer, Static
class Bare(App):
    def compose(self):
        yield Static("painted")
        yield Footer()
Bare().run()
"""
PROGRAMS = {
    "bare Textual app": (["-c", BARE], "painted"),
    "home screen": (["-m", "diagnost"], "Examples"),
    "FMEA worksheet": (["-m", "diagnost", str(examples()["oil-pump-valve"])], "Blanking"),
}


def seconds_to_paint(arguments: list[str], text: str, home: str) -> float:
    master, slave = pty.openpty()
    variables = {"TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24", "DIAGNOST_HOME": home}
    began = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments],
        stdin=slave,
        stdout=slave,
        stderr=slave,
        env=os.environ | variables,
    )
    os.close(slave)
    seen = b""
    try:
        while text.encode() not in seen:
            if not select.select([master], [], [], 30)[0]:
                raise SystemExit(f"{text!r} was never painted")
            seen += os.read(master, 65536)
        return time.perf_counter() - began
    finally:
        process.kill()
        process.wait()
        os.close(master)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        rounds = [
            {name: seconds_to_paint(*program, home) for name, program in PROGRAMS.items()}
            for _ in range(RUNS + 1)
        ][1:]
    for name in PROGRAMS:
        ratio = median(times[name] / times["bare Textual app"] for times in rounds)
        print(f"{name:18} {median(times[name] for times in rounds) * 1000:5.0f} ms  {ratio:.2f}×")


if __name__ == "__main__":
    main()
