"""Draws how many problems each solver answers within a time."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from solvers import Result


def draw(rows: list[dict[str, Result]], path: Path) -> None:
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for solver in dict.fromkeys(name for row in rows for name in row):
        times = sorted(row[solver].seconds for row in rows if solver in row and row[solver].answer)
        axes.plot(range(1, len(times) + 1), times, marker=".", label=solver)
    axes.set(xlabel=f"Problems answered, of {len(rows)}", ylabel="Seconds for each", yscale="log")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "cactus"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
