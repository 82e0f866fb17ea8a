"""Industrial fault trees beside SCRAM, start-up aside; and a tree that is past the node limit.

Needs DIAGNOST_CORPUS, and `scram` on the path. Both programs find the exact probability, the
minimal cut sets and the importance of every event.

"whole" is from the XML to the result. SCRAM's then includes writing out every cut set, where ours
counts them and lists the 100 likeliest. "solve" leaves reading and writing out, on both sides.
"""

import json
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

REPEATS = 5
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


def solve(study):
    analysis.solved.cache_clear()
    result = analyse(study)
    return result.probability, result.cut_sets(100).count, result.importance


def scram(tree: Path, report: Path) -> None:
    flags = ["--bdd", "--probability", "true", "--importance", "true"]
    subprocess.run(["scram", *flags, tree, "-o", report], check=True)


def own_clock(report: Path) -> float:
    with report.open("rb") as file:
        times = next(each for _, each in iterparse(file) if each.tag == "calculation-time")
    return sum(float(each.text) for each in times)


def compare(tree: Path, truth: dict, report: Path, start_up: float) -> None:
    content = tree.read_bytes()
    study = parse(content, tree.name).studies[0]
    probability, count, _ = solve(study)
    right = abs(probability / truth["probability"] - 1) < 1e-5 and count == truth["cut_set_count"]
    whole = quickest(lambda: solve(parse(content, tree.name).studies[0]))
    engine = quickest(lambda: solve(study))
    clocks = []
    theirs = quickest(lambda: (scram(tree, report), clocks.append(own_clock(report)))) - start_up
    print(
        f"{tree.stem:10}{count:>10,}{'yes' if right else 'NO':>7}"
        f"{whole * 1e3:>10.1f}{theirs * 1e3:>8.1f}{whole / theirs:>7.2f}"
        f"{engine * 1e3:>10.1f}{min(clocks) * 1e3:>8.1f}{engine / min(clocks):>7.2f}"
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
    truth = json.loads((corpus / "truth.json").read_text(encoding="utf-8"))
    with tempfile.TemporaryDirectory() as folder:
        trivial, report = Path(folder, "trivial.xml"), Path(folder, "report.xml")
        trivial.write_text(TRIVIAL, encoding="utf-8")
        start_up = quickest(lambda: scram(trivial, report), 4 * REPEATS)
        print(f"{'tree':10}{'cut sets':>10}{'right':>7}", end="")
        print(
            *(f"{what + ', ms':>10}{'SCRAM':>8}{'ratio':>7}" for what in ("whole", "solve")), sep=""
        )
        for tree in sorted(corpus.glob("trees/*.xml")):
            compare(tree, truth[f"trees/{tree.name}"], report, start_up)
    past_the_limit()


if __name__ == "__main__":
    main()
