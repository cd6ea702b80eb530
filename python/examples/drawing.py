"""The picture of cycles.py: maps of the projective line, as graphs and as arrows."""

import cmath
from collections import Counter
from itertools import product
from math import inf, pi
from operator import mul
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

BLUE, ORANGE, GREY, PALE = "#1f63b5", "#d9661f", "#777777", "#fbe9dc"

# The length of an arrow is about 1. These are the width of a panel and the gap between two parts.
WIDTH, GAP = 12.0, 1.1

Places = dict[int, complex]


class Panel(NamedTuple):
    title: str
    curve: tuple[int, int]
    # The images of 0, 1, ..., p, where p stands for the point at infinity.
    values: list[int]


def cycles(values: list[int]) -> list[list[int]]:
    periodic = set(values)
    while (image := {values[x] for x in periodic}) != periodic:
        periodic = image
    found = []
    while periodic:
        cycle = [min(periodic)]
        while values[cycle[-1]] != cycle[0]:
            cycle.append(values[cycle[-1]])
        periodic -= set(cycle)
        found.append(cycle)
    return found


def place_part(values: list[int], cycle: list[int]) -> Places:
    """Place a cycle and the trees that lead into it, so that distances are near those by arrows."""

    def tree(y: int) -> list[int]:
        children = (x for x, image in enumerate(values) if image == y and x not in cycle)
        return [y, *(point for child in children for point in tree(child))]

    points = [point for root in cycle for point in tree(root)]
    steps = {(x, y): 1 if y == values[x] or x == values[y] else inf for x in points for y in points}
    for via, x, y in product(points, repeat=3):
        steps[x, y] = min(steps[x, y], steps[x, via] + steps[via, y])

    # Stress majorisation: each point moves to the mean of where the others would have it.
    places = {x: cmath.rect(1, 2 * pi * i / len(points)) for i, x in enumerate(points)}
    for x in points * 200 if len(points) > 1 else []:
        others = [(places[y], steps[x, y]) for y in points if y != x]
        wishes = [z + cmath.rect(d, cmath.phase(places[x] - z)) for z, d in others]
        weights = [d**-3 for _, d in others]
        places[x] = sum(map(mul, wishes, weights)) / sum(weights)

    # Turn the longest axis to lie across.
    centre = sum(places.values()) / len(places)
    turn = cmath.rect(1, -cmath.phase(sum((z - centre) ** 2 for z in places.values())) / 2)
    return {x: z * turn for x, z in places.items()}


def corners(places: Places) -> tuple[complex, complex]:
    xs, ys = [z.real for z in places.values()], [z.imag for z in places.values()]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def place_all(values: list[int]) -> Places:
    """Set the connected parts in centred rows, the largest first."""
    parts = sorted((place_part(values, cycle) for cycle in cycles(values)), key=len, reverse=True)
    rows: list[Places] = [{}]
    right = 0.0
    for part in parts:
        low, high = corners(part)
        if rows[-1] and right + (high - low).real > WIDTH:
            rows.append({})
            right = 0.0
        shift = complex(right - low.real, -(low + high).imag / 2)
        rows[-1] |= {point: z + shift for point, z in part.items()}
        right += (high - low).real + GAP

    places: Places = {}
    top = 0.0
    for row in rows:
        low, high = corners(row)
        places |= {point: z + complex(-high.real / 2, top - high.imag) for point, z in row.items()}
        top -= (high - low).imag + GAP
    return places


def draw_graph(axes: Axes, panel: Panel) -> None:
    p, (a, b) = len(panel.values) - 1, panel.curve
    hits = Counter(panel.values)
    missed = [y for y in range(p) if not hits[y]]
    for y in missed:
        axes.axhspan(y - 0.5, y + 0.5, color=PALE, linewidth=0)
    colours = [BLUE if hits[y] == 1 else ORANGE for y in panel.values[:p]]
    axes.scatter(range(p), panel.values[:p], s=24, c=colours)
    axes.set_title(f"{panel.title}\n$y^2 = x^3 + {a if a != 1 else ''}x + {b}$")
    ticks = range(0, p - 2, 10)
    axes.set_yticks([*ticks, p], [*map(str, ticks), "∞"])
    axes.set(xlim=(-1, p), ylim=(-1, p + 1), ylabel="$u(x)$")
    summary = f"{len(missed)} values are missed (shaded), and some repeat (orange)"
    axes.set_xlabel("$x$\n" + (summary if missed else "Every value is taken exactly once"))
    axes.spines[["top", "right"]].set_visible(False)


def draw_arrows(axes: Axes, values: list[int]) -> None:
    places, found = place_all(values), cycles(values)
    for x, z in places.items():
        colour = BLUE if any(x in cycle for cycle in found) else ORANGE
        label = "∞" if x == len(values) - 1 else str(x)
        # A second ring marks a fixed point.
        if values[x] == x:
            axes.scatter(z.real, z.imag, s=330, c="white", edgecolors=colour, linewidths=0.8)
        else:
            ends = ((w.real, w.imag) for w in (z, places[values[x]]))
            bend = 0.4 if values[values[x]] == x else 0
            arrow = FancyArrowPatch(*ends, arrowstyle="-|>", mutation_scale=9, shrinkA=7, shrinkB=7)
            arrow.set(color=GREY, linewidth=0.9, connectionstyle=f"arc3,rad={bend}")
            axes.add_patch(arrow)
        axes.scatter(z.real, z.imag, s=190, c=colour, linewidths=0, zorder=2)
        axes.text(z.real, z.imag, label, color="white", size=8, ha="center", va="center_baseline")
    periodic = sum(map(len, found))
    share = "All" if periodic == len(values) else f"Only {periodic} of the"
    axes.set_title(f"{share} {len(values)} points lie on cycles of $x \\to u(x)$")
    axes.set_aspect("equal", anchor="N")
    axes.margins(0.06)
    axes.set_axis_off()


def draw(path: str, title: str, *panels: Panel) -> None:
    figure = Figure(figsize=(5.6 * len(panels), 8.6), layout="constrained")
    figure.suptitle(title, size=14, weight="bold")
    grid = figure.add_gridspec(2, len(panels), height_ratios=(3, 4), hspace=0.06, wspace=0.06)
    for column, panel in enumerate(panels):
        draw_graph(figure.add_subplot(grid[0, column]), panel)
        draw_arrows(figure.add_subplot(grid[1, column]), panel.values)
    figure.savefig(path, dpi=110)
