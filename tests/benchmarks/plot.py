"""Time against size, for the manual."""

from matplotlib.figure import Figure

from gspdom import draw
from tests.benchmarks.measure import attempt, build, highs_solve, median
from tests.support import families

SIZES = (100, 300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000)


def time_against_size(path):
    attempt(families.ladder(10_000), "one-two")
    lines = {"HiGHS": [], "building the NetworkX graph": [], "gspdom.solve": []}
    theirs, builds, ours = lines.values()
    for size in SIZES:
        seconds, graph = build(families.series_parallel(size))
        builds.append(seconds)
        ours.append(median(attempt, graph, "one-two"))
        if size <= 30_000:
            theirs.append(highs_solve(graph, "one-two")[0])
        del graph
    figure = Figure(figsize=(7, 4))
    axes = figure.subplots()
    for (name, times), colour in zip(lines.items(), ("#0072b2", "#7d8590", "#d55e00"), strict=True):
        axes.loglog(SIZES[: len(times)], times, marker="o", color=colour, label=name)
    axes.set(xlabel="vertices", ylabel="seconds", title="one-two on random series-parallel graphs")
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    draw.save(figure, path)
