"""How time and memory grow from a large sheet to one ten times its size.

Each sheet is read, analysed and written as a report, by a process of its own. Start-up, as
measured on a small sheet of the same kind, is taken off both. Needs os.wait4, so not Windows.
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

SIZES = (50, 5_000, 50_000)
chance = random.Random(1)


def fmea_row(n: int) -> str:
    ratings = f"{1 + n // 4 % 10},{chance.randint(1, 10)},{chance.randint(1, 10)}"
    return f"Item {n // 20},Mode {n // 4},Effect {n // 4 % 50},Cause {n},{ratings}"


def wear_row(n: int) -> str:
    age = 1000 * (1 + n % 10)
    return f"U{n // 10},{age},{age * (0.1 + n // 10 % 7 / 100) * chance.uniform(0.95, 1.05):.1f}"


SHEETS: dict[str, tuple[str, Callable[[int], str], list[str]]] = {
    "fmea": ("Item,Failure mode,Effect,Cause,Severity,Occurrence,Detection", fmea_row, []),
    "life": (
        "Hours,Status",
        lambda n: f"{chance.weibullvariate(900, 2) + 1:.1f},{'FS'[n % 2]}",
        [],
    ),
    "wear": ("Unit,Hours,Wear", wear_row, ["--limit", "5000"]),
    "threshold": (
        "Reading,State",
        lambda n: f"{chance.gauss(10 + n % 2 * 8, 2):.3f},{('sound', 'faulty')[n % 2]}",
        [],
    ),
    "pareto": ("Defect,Cost", lambda n: f"Defect {chance.randint(1, 40)},{1 + n % 9}", []),
    "ranking": (
        "Expert,Load,Speed,Oil,Dust,Heat",
        lambda n: f"E{n}," + ",".join(map(str, [1, *chance.sample(range(2, 6), 4)])),
        [],
    ),
}


def seconds_and_megabytes(kind: str, rows: int, folder: Path) -> tuple[float, float]:
    head, row, flags = SHEETS[kind]
    sheet = folder / "sheet.csv"
    sheet.write_text("\n".join([head, *map(row, range(rows))]))
    command = ["report", sheet, "--kind", kind, "-o", folder / "page.html", *flags]
    process = subprocess.Popen(
        [sys.executable, "-m", "diagnost", *command], stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{kind} failed at {rows} rows")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    print(f"{SIZES[1]:,} rows → {SIZES[2]:,} rows: whole process, and growth beyond start-up")
    with tempfile.TemporaryDirectory() as folder:
        for kind in sys.argv[1:] or SHEETS:
            runs = [seconds_and_megabytes(kind, rows, Path(folder)) for rows in SIZES]
            line = f"{kind:10}"
            for unit, (start, large, larger) in zip(
                ("s", "MB"), zip(*runs, strict=True), strict=True
            ):
                growth = (larger - start) / max(large - start, start / 20)
                line += (
                    f"{large:8.1f} →{larger:7.1f} {unit:2} {larger / large:5.1f}× {growth:5.1f}×"
                )
            print(line)


if __name__ == "__main__":
    main()
