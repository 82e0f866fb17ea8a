"""Fault trees beside SCRAM, start-up aside; and a tree that is past the node limit.

Needs DIAGNOST_CORPUS, and `scram` on the path. More Open-PSA files may be given as arguments.
Each time is the quickest of several runs, and "right" compares the two programs' results.
"""

import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from xml.etree.ElementTree import iterparse

from diagnost.methods.fault_tree.analysis import analyse
from diagnost.methods.fault_tree.open_psa.reading import parse
from diagnost.methods.system import analysis
from diagnost.stats.boolean.formula import Formula
from diagnost.stats.boolean.limits import NODE_LIMIT, TooLarge
from diagnost.stats.boolean.solution import Solution

LEGEND = """\
solve: from the model in memory to the probability, the minimal cut sets counted by order, and
       every event's importance. SCRAM's is its own clock. It counts sets by visiting each, and
       we count on the diagram, so trees with many sets favour us.
whole: from the XML to a result. Ours lists the 100 likeliest cut sets. SCRAM validates the file
       and writes out every set, which favours us more. Its start-up is subtracted.
"""
REPEATS = 7
TRIVIAL = """<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><basic-event name="a"/></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


def quickest(work: Callable[[], object], repeats: int = REPEATS) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def solve(study, listed: int = 0):
    analysis.solved.cache_clear()
    result = analyse(study)
    return result.probability, result.cut_sets(listed).count, result.importance


def scram(tree: Path, report: Path) -> None:
    flags = ["--bdd", "--probability", "true", "--importance", "true", "--limit-order", "1000"]
    subprocess.run(["scram", *flags, tree, "-o", report], check=True)


def reported(report: Path) -> tuple[float, float, int]:
    """SCRAM's own clock, probability and count. They come before the sets, which are not read."""
    clock = None
    with report.open("rb") as file:
        for event, element in iterparse(file, ("start", "end")):
            if event == "end" and element.tag == "calculation-time" and clock is None:
                clock = sum(float(each.text) for each in element)
            if element.tag == "sum-of-products":
                return clock, float(element.get("probability")), int(element.get("products"))
    sys.exit("SCRAM reported no cut sets.")


def compare(tree: Path, report: Path, start_up: float) -> None:
    content = tree.read_bytes()
    study = parse(content, tree.name).studies[0]
    rounds = []
    # In turns, so that both meet the same load on the machine.
    for _ in range(REPEATS):
        ours = quickest(lambda: solve(parse(content, tree.name).studies[0], listed=100), 1)
        engine = quickest(lambda: solve(study), 1)
        theirs = quickest(lambda: scram(tree, report), 1) - start_up
        rounds.append((ours, theirs, engine, reported(report)[0]))
    whole, theirs, engine, clock = map(min, zip(*rounds, strict=True))
    probability, count, _ = solve(study)
    _, their_probability, their_count = reported(report)
    right = math.isclose(probability, their_probability, rel_tol=1e-5) and count == their_count
    print(
        f"{tree.stem:12}{count:>10,}{'yes' if right else 'NO':>7}"
        f"{engine * 1e3:>11.1f}{clock * 1e3:>8.1f}{engine / clock:>7.2f}"
        f"{whole * 1e3:>11.1f}{theirs * 1e3:>8.1f}{whole / theirs:>7.2f}"
    )


def past_the_limit() -> None:
    """Random triples of events have no good order."""
    chance, formula = random.Random(1), Formula(300)
    top = formula.any_of([formula.all_of(chance.sample(range(300), 3)) for _ in range(900)])
    start = time.process_time()
    try:
        Solution(formula, top)
    except TooLarge:
        print(f"Refused at {NODE_LIMIT:,} nodes after {time.process_time() - start:.1f} s of CPU.")
    if sys.platform == "linux":
        import resource

        print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB.")


def main() -> None:
    if not shutil.which("scram") or "DIAGNOST_CORPUS" not in os.environ:
        sys.exit("This needs scram on the path, and DIAGNOST_CORPUS.")
    corpus = Path(os.environ["DIAGNOST_CORPUS"])
    print(LEGEND)
    with tempfile.TemporaryDirectory() as folder:
        trivial, report = Path(folder, "trivial.xml"), Path(folder, "report.xml")
        trivial.write_text(TRIVIAL, encoding="utf-8")
        start_up = quickest(lambda: scram(trivial, report), 4 * REPEATS)
        print(f"{'tree':12}{'cut sets':>10}{'right':>7}", end="")
        print(
            *(f"{what + ', ms':>11}{'SCRAM':>8}{'ratio':>7}" for what in ("solve", "whole")), sep=""
        )
        for tree in [*sorted(corpus.glob("trees/*.xml")), *map(Path, sys.argv[1:])]:
            compare(tree, report, start_up)
    past_the_limit()


if __name__ == "__main__":
    main()
