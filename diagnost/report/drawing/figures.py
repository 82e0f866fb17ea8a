"""Any chart or diagram, as one figure or several."""

from dataclasses import replace

from diagnost.document.charts import BarChart, Chart, Matrix, Plot
from diagnost.document.diagrams import Diagram, Network
from diagnost.report.drawing.bars import bar_figures
from diagnost.report.drawing.block_diagrams import block_figures
from diagnost.report.drawing.fishbones import fishbone_figures
from diagnost.report.drawing.gates import gate_figures
from diagnost.report.drawing.matrices import matrix_figures
from diagnost.report.drawing.networks import network_figures
from diagnost.report.drawing.pareto import column_figure, suits_columns
from diagnost.report.drawing.plots import plot_figure
from diagnost.report.drawing.questions import question_figures
from diagnost.report.drawing.svg import Figure

_TREES = {
    "gates": gate_figures,
    "blocks": block_figures,
    "questions": question_figures,
    "fishbone": fishbone_figures,
}


def figures_of(picture: Chart | Diagram) -> list[Figure]:
    figures = _drawn(picture)
    if len(figures) < 2:
        return figures
    return [
        replace(figure, part=figure.part or f"part {n} of {len(figures)}")
        for n, figure in enumerate(figures, 1)
    ]


def _drawn(picture: Chart | Diagram) -> list[Figure]:
    match picture:
        case BarChart(bars=bars) if not bars:
            return []
        case BarChart():
            return [column_figure(picture)] if suits_columns(picture) else bar_figures(picture)
        case Plot():
            return [plot_figure(picture)]
        case Matrix():
            return matrix_figures(picture)
        case Network():
            return network_figures(picture)
        case _:
            return _TREES[picture.style](picture.root)
