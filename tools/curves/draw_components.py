"""Draws the components of the default disc for docs/method.md, from the library's own table.

Usage: python3 tools/curves/draw_components.py OUT.png

It needs numpy and matplotlib. scripts/gallery runs it.
"""

import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

Reals = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]

TABLE = Path(__file__).resolve().parents[2] / "core/lens/tables/disc-5.txt"
RADIUS = 24  # in pixels, as in bokeh=24
REAL_COLOUR, IMAGINARY_COLOUR = "#009e73", "#7b3294"


class Component(NamedTuple):
    """A line `a b A B` of a kernel file."""

    decay: float
    frequency: float
    cosine: float
    sine: float

    def wave(self, x: Reals) -> Complexes:
        values: Complexes = np.exp(complex(-self.decay, self.frequency) * x * x)
        return values

    def weigh(self, values: Complexes) -> Reals:
        weighted: Reals = self.cosine * values.real + self.sine * values.imag
        return weighted


def read_table(path: Path) -> tuple[list[Component], float]:
    """Returns the components, and the r at which the kernel ends."""
    rows = [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]
    transition, = (float(row[1]) for row in rows if row[0] == "transition")
    return [Component(*map(float, row)) for row in rows if len(row) == 4], 1 + transition


def half_height_radius(components: list[Component], end: float) -> float:
    r = np.linspace(0, end, 10000)
    profile = np.sum([each.weigh(each.wave(r)) for each in components], axis=0)
    return float(r[profile >= profile.max() / 2][-1])


def taps_of(component: Component, pixels_per_unit: float, end: float) -> Complexes:
    """Each tap is the wave's mean over its pixel, as in core/lens/separable_sampler.cc."""
    steps = 256
    reach = int(np.ceil(end * pixels_per_unit - 0.5))
    within_pixel = (np.arange(steps) + 0.5) / steps - 0.5
    x = np.add.outer(np.arange(-reach, reach + 1), within_pixel) / pixels_per_unit
    taps: Complexes = np.where(np.abs(x) < end, component.wave(x), 0).mean(axis=1)
    return taps


def draw_curves(axes: Any, title: str, curves: list[tuple[str, str, Reals]]) -> None:
    """Each curve is a label, a colour and its taps."""
    for label, colour, taps in curves:
        axes.plot(np.arange(len(taps)) - len(taps) // 2, taps, ".-", color=colour, label=label,
                  linewidth=0.8, markersize=3)
    axes.axhline(0, color="0.8", linewidth=0.8, zorder=0)
    axes.set(title=title, xlabel="pixels", xticks=[-RADIUS, 0, RADIUS], ylim=(-0.85, 1.15),
             yticks=[0, 1])
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower center", ncol=2, frameon=False, borderpad=0, handlelength=1,
                columnspacing=1, handletextpad=0.4)


def draw_kernel(axes: Any, title: str, kernel: Reals) -> None:
    """Red is positive and blue is negative, on a scale that fits this kernel alone."""
    peak = np.abs(kernel).max()
    axes.imshow(kernel, cmap="RdBu_r", vmin=-peak, vmax=peak, interpolation="nearest")
    low, high = (round(float(value), 1) + 0.0 for value in (kernel.min(), kernel.max()))
    axes.set(title=title, xticks=[], yticks=[], xlabel=f"from {low:g} to {high:g}")


def main() -> None:
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    components, end = read_table(TABLE)
    pixels_per_unit = RADIUS / half_height_radius(components, end)
    figure = Figure(figsize=(12, 4.9), dpi=100, layout="constrained")
    upper, lower = figure.subplots(2, len(components) + 1)
    kernels = []
    for i, component in enumerate(components):
        taps = taps_of(component, pixels_per_unit, end)
        # A vertical pass and then a horizontal one apply the outer product of their taps.
        kernels.append(component.weigh(np.outer(taps, taps)))
        draw_curves(upper[i], f"Component {i + 1}",
                    [("real", REAL_COLOUR, taps.real), ("imaginary", IMAGINARY_COLOUR, taps.imag)])
        draw_kernel(lower[i], f"{component.cosine:.1f} Re {component.sine:+.1f} Im"
                    .replace(" +", " + ").replace(" -", " - "), kernels[-1])
    disc = np.sum(kernels, axis=0)
    draw_curves(upper[-1], "Their sum", [("the middle row", "black", disc[len(disc) // 2])])
    draw_kernel(lower[-1], "The disc", disc)
    upper[0].set_ylabel("1-D taps", fontsize="large")
    lower[0].set_ylabel("2-D contribution", fontsize="large")
    figure.savefig(sys.argv[1], format="png", metadata={"Software": None})


if __name__ == "__main__":
    main()
