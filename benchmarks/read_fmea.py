"""`diagnost fmea` on a 10,000-row xlsx, against pandas merely loading it; and a big csv.

Run as `python -m benchmarks.read_fmea`. Each figure is the best of three fresh processes.
"""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import xlsxwriter

HEADER = (
    "Item|Function|Potential failure mode|Potential effect|Severity|Potential cause|Occurrence|"
    "Prevention controls|Detection controls|Detection|RPN|Recommended action|Owner|Due date|Status"
)
# Each process reports its own peak, in kilobytes (in bytes on macOS).
PEAK = """
import atexit, resource, sys
atexit.register(lambda: print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, file=sys.stderr))
"""
DIAGNOST = "from diagnost.cli import main; main()"
PANDAS = "import pandas; pandas.read_{}(sys.argv[1])"
EVERY_COLUMN = """
from pathlib import Path
from diagnost.tables.reading import read_workbook
from diagnost.tables.table import first_table
for column in first_table(read_workbook(Path(sys.argv[1]).read_bytes(), "big.csv")).columns:
    column.numbers()
"""


def write_worksheet(path: Path, rows: int) -> None:
    chance = random.Random(1)
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("FMEA")
        sheet.write_row(0, 0, HEADER.split("|"))
        for row in range(1, rows + 1):
            mode = row // 4
            s, o, d = mode % 10 + 1, chance.randint(1, 10), chance.randint(1, 10)
            story = [f"Part {row // 40}", f"Carry load {row // 20}", f"Crack at seam {mode}"]
            cause = [f"Loss of drive {mode}", s, f"Weld fault of kind {row}", o]
            sheet.write_row(row, 0, [*story, *cause, "Design rule", "Bench test", d])
            sheet.write_formula(row, 10, f"=E{row + 1}*G{row + 1}*J{row + 1}", None, s * o * d)
            if s * o * d > 125:
                sheet.write_row(row, 11, [f"Change weld {row}", "Design", "2030-06-01", "Open"])


def write_readings(path: Path, rows: int, columns: int) -> None:
    chance = random.Random(1)
    with path.open("w") as out:
        print(*(f"reading {n}" for n in range(columns)), sep=",", file=out)
        for _ in range(rows):
            print(",".join(f"{chance.random() * 100:.4f}" for _ in range(columns)), file=out)


def measure(code: str, *arguments: object, runs: int = 3) -> tuple[float, float]:
    """Seconds and megabytes."""
    command = [sys.executable, "-c", PEAK + code, *map(str, arguments)]
    results = []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, check=True)
        peak = int(done.stderr.split()[-1]) / (1e6 if sys.platform == "darwin" else 1e3)
        results.append((time.perf_counter() - start, peak))
    return min(results)


def show(name: str, result: tuple[float, float], base: tuple[float, float]) -> None:
    print(f"{name:52} {result[0]:6.2f} s {result[1]:5.0f} MB {result[0] / base[0]:6.2f}×")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        usual, tenfold, wide = (Path(folder, name) for name in ("a.xlsx", "b.xlsx", "c.csv"))
        write_worksheet(usual, 10_000)
        base = measure(PANDAS.format("excel"), usual)
        show("pandas.read_excel, 10,000 rows", base, base)
        show("diagnost fmea (target: under 1× and 300 MB)", measure(DIAGNOST, "fmea", usual), base)
        ours = measure(DIAGNOST, "fmea", usual, "--json")
        show("diagnost fmea --json", ours, base)
        write_readings(wide, 100_000, 50)
        base = measure(PANDAS.format("csv"), wide)
        show("pandas.read_csv, 100,000 × 50", base, base)
        show("every column of it as numbers", measure(EVERY_COLUMN, wide), base)
        # Last, since a child's peak starts from the size that this process has grown to.
        write_worksheet(tenfold, 100_000)
        large = measure(DIAGNOST, "fmea", tenfold, "--json", runs=1)
        show("the same on 100,000 rows, against 10,000 (one run)", large, ours)


if __name__ == "__main__":
    main()
