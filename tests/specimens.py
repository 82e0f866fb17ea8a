"""One of every block, chart and diagram, for the tests of those who draw them."""

import math
import random

from diagnost.document.blocks import (
    Bullets,
    Details,
    Facts,
    Formula,
    Heading,
    Paragraph,
    Span,
    Table,
    Verdict,
)
from diagnost.document.charts import Axis, Bar, BarChart, Matrix, Plot, Series
from diagnost.document.diagrams import Network, Node, Tree

HOSTILE = '[red]x[/] <script>alert(1)</script> "><img src=//a.invalid/b> \x1b[2J &amp; {{7*7}} =1+1'
LONG = "Mechanical seal runs dry after the suction strainer clogs during a cold start-up"
CJK = "机械密封在吸入口过滤器堵塞之后干摩擦运行导致泄漏"


def prose(say):
    head = ["Item", "Failure mode", "Effect", "Cause", "S", "O", "D", "RPN", "AP", "Action"]
    row = [say("Seal"), say("Leaks"), say("Fluid on the floor"), say("Dry running")]
    row += ["8", "4", "6", "192", Span("High", "bad"), say("Fit a flush line to the seal chamber")]
    return [
        Verdict(say("Three risks are high, and two of them have no action."), "bad"),
        Paragraph((say("See "), Span(say("the seal"), "warn", link="seal"), ".")),
        Heading(say("Worksheet"), "seal"),
        Bullets([say("First point"), say("Second point")], say("Notes")),
        Facts([(say("Shape"), say("2.31")), (say("Mean life"), say("1,200 h"))], say("Fit")),
        Table(say("Rows"), head, [row] * 3, (4, 5, 6, 7), say("Illustrative."), landscape=True),
        Details([Formula(say("Risk"), [say("RPN = S · O · D")], say("IEC 60812"))]),
    ]


def charts(say):
    xs = [n / 10 for n in range(1, 101)]
    bell = [[math.exp(-((x - mean) ** 2) / 2) for x in xs] for mean in (3, 6)]
    losses = [("Deformation", 104, 31), ("Scratch", 42, 38), ("Pinholes", 20, 9), ("Other", 14, 12)]
    steps = range(1, 11)
    zone = lambda s, o: "bad" if s * o > 40 else "warn" if s * o > 15 else "good"  # noqa: E731
    return [
        BarChart(
            say("Defects"),
            [Bar(say(name), before, second=after) for name, before, after in losses],
            say("Count"),
            (say("Before"), say("After")),
            cumulative=[0.578, 0.811, 0.922, 1],
        ),
        BarChart(
            say("Effects"),
            [Bar(say("Speed"), 4.2, tone="bad"), Bar(say("Feed"), -2.9), Bar(say("Depth"), 0.1)],
            say("Effect, µm"),
            marks=[(1.5, say("Significant")), (-1.5, "")],
        ),
        Plot(
            say("Readings"),
            Axis(say("Iron, g/t")),
            Axis(say("Density")),
            [
                Series(say("Sound"), xs, bell[0], tone="good"),
                Series(say("Faulty"), xs, bell[1], tone="bad"),
                Series(say("Missed"), xs[:45], bell[1][:45], "area", "bad"),
            ],
            x_marks=[(4.5, say("Limit 4.5")), (4.6, say("Minimax"))],
        ),
        Plot(
            say("Life"),
            Axis(say("Hours"), log=True),
            Axis(say("Wear")),
            [
                Series(
                    say("90% band"), xs, [x * 0.8 for x in xs], "band", upper=[x * 1.3 for x in xs]
                ),
                Series(say("Fit"), xs, xs, "dashed"),
                Series(say("Steps"), [0.2, 1, 4, 9], [1, 2, 5, 8], "step"),
                Series(
                    say("Units"),
                    [1, 1.05, 1.1, 8],
                    [3, 3.1, 3.2, 7],
                    "points",
                    labels=[say(c) for c in "ABCD"],
                ),
            ],
            y_marks=[(9, say("Limit"))],
        ),
        Matrix(
            say("Risk"),
            say("Severity"),
            say("Occurrence"),
            [str(s) for s in reversed(steps)],
            [str(o) for o in steps],
            [
                [("2" if (s + o) % 7 == 0 else "", zone(s, o)) for o in steps]
                for s in reversed(steps)
            ],
            [("bad", say("High")), ("warn", say("Medium")), ("good", say("Low"))],
        ),
    ]


def diagrams(say):
    def part(name, **more):
        return Node(say(name), detail="0.012", symbol="event", **more)

    gates = Node(
        say("No flow"),
        [
            Node(say("Both pumps fail"), [part("Pump A"), part("Pump B")], "1.4e-4", "and"),
            Node(say("Sensors"), [part(f"Sensor {n}") for n in "123"], "", "atleast", "2/3"),
            Node(
                say("One valve only"),
                [
                    Node(say("Not shut"), [part("Shut")], symbol="not"),
                    Node(say("Supply"), symbol="transfer"),
                ],
                symbol="xor",
            ),
            part("Power", tone="bad"),
        ],
        "0.0125",
        "or",
    )
    train = Node(say("Train A"), [part("Motor"), part("Pump")], symbol="series")
    blocks = Node(
        say("Station"),
        [
            part("Strainer", tone="bad"),
            Node(say("Pumps"), [train, part("Spare pump")], "0.99", "parallel", "standby"),
            part("Valve"),
        ],
        symbol="series",
    )
    questions = Node(
        say("Is the bearing hot?"),
        [
            Node(
                say("Does it rumble?"),
                [
                    Node(
                        say("Worn bearing"), detail=say("Replace it."), edge=say("yes"), tone="good"
                    ),
                    Node(say("Too much grease"), edge=say("no"), tone="warn"),
                ],
                edge=say("yes"),
            ),
            Node(say("Cavitation"), edge=say("no"), tone="good"),
        ],
        say("Measure on top of the housing."),
    )
    deep = Node(
        say("Worn"), [Node(say("Dirt"), [Node(say("No filter"), tone="bad")]), Node(say("Age"))]
    )
    bones = [
        Node(say(name), [deep, Node(say("Loose"))][n % 2 :])
        for n, name in enumerate(["People", "Machine", "Material", "Method", "Environment"])
    ]
    boxes = [Node(say(name)) for name in ("Tank", "Pump", "Filter", "Valve", "Motor", "Gauge")]
    return [
        Tree(say("Fault tree"), "gates", gates),
        Tree(say("Block diagram"), "blocks", blocks),
        Tree(say("Fault finding"), "questions", questions),
        Tree(say("Causes"), "fishbone", Node(say("Seal leaks"), bones)),
        Network(
            say("Circuit"), boxes, [(0, 1), (1, 2), (2, 3), (3, 0), (4, 1), (1, 5), (1, 3), (5, 5)]
        ),
    ]


def everything(instead=None):
    """With `instead`, that text stands wherever a user's text could."""

    def say(text):
        return instead or text

    return [*prose(say), *charts(say), *diagrams(say)]


def random_tree(seed, style, size, texts, widest=5, deepest=9):
    """A tree of `size` nodes, each of whose labels starts with a number of its own: n17."""
    chance = random.Random(seed)
    children, depths = {0: []}, {0: 0}
    for number in range(1, size):
        roomy = [n for n in children if len(children[n]) < widest and depths[n] < deepest]
        parent = chance.choice(roomy[:: 1 if style == "fishbone" else 2])
        children[parent].append(number)
        children[number], depths[number] = [], depths[parent] + 1
    symbols = {"gates": ["and", "or", "atleast", "xor"], "blocks": ["series", "parallel"]}

    def node(number):
        below = [node(child) for child in children[number]]
        symbol = chance.choice(symbols[style]) if below and style in symbols else None
        return Node(
            f"n{number} {chance.choice(texts)}",
            below,
            chance.choice(["", "", "0.0123"]),
            symbol or ("event" if style == "gates" else None),
            "2/3" if symbol == "atleast" else "",
            chance.choice(["yes", "no", "above 4.5 mm/s"]) if style == "questions" else "",
            chance.choice(["plain", "plain", "plain", "bad", "muted"]),
        )

    return Tree(f"A tree of {size}", style, node(0))


def degenerate():
    """Twelve blocks with nothing to draw, or with figures that no axis can hold."""
    odd = [math.nan, math.inf, -math.inf, 0.0, -1.0, 1e308]
    styles = ("line", "dashed", "step", "points", "area", "band")
    series = [Series("s", odd, odd[::-1], style, upper=odd, labels="abcdef") for style in styles]
    return [
        BarChart("Odd", []),
        BarChart("Odd", [Bar("a", 0), Bar("", 0, second=0)], cumulative=[0, 0]),
        BarChart("Odd", [Bar("a", value, second=value) for value in odd], marks=[(math.nan, "m")]),
        Plot("Odd", Axis(""), Axis(""), []),
        Plot("Odd", Axis("x"), Axis("y"), series, [(math.inf, "m")], [(math.nan, "m")]),
        Plot("Odd", Axis("x", True), Axis("y", True), series),
        Plot("Odd", Axis("x", limits=(3, 3)), Axis("y", True), [Series("", [3], [1e-320])]),
        Matrix("Odd", "", "", [], [], []),
        Network("Odd", [], []),
        Table("Odd", ["a", "b"], [[], ["1", "2", "3"]]),
        Tree("Odd", "fishbone", Node("")),
        Tree("Odd", "gates", Node("")),
    ]
