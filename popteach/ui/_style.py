"""The course's one figure style, and its way of writing large numbers."""

import math
from typing import Any

import matplotlib as mpl
from matplotlib.colors import to_hex, to_rgb
from matplotlib.rcsetup import cycler

# Okabe and Ito's palette, which the common kinds of colour blindness can tell apart.
# Through the course: data black, the UN's projection green, the model in hand blue, its rival red.
COLORS = {
    "black": "#1a1a1a",
    "blue": "#0072b2",
    "red": "#d55e00",
    "green": "#009e73",
    "orange": "#e69f00",
    "purple": "#cc79a7",
    "sky": "#56b4e9",
    "grey": "#8c8c8c",
}
MODEL_COLORS = ("blue", "red", "orange", "purple", "sky", "grey")

WIDTH, HEIGHT, DPI = 880, 420, 100
NARROW = 440, 340  # One panel on a phone.
TEXT_SIZE, TITLE_SIZE = 16, 18  # In pixels.
POINTS = 72 / DPI  # In a pixel.
INK, SPINE, GRID = COLORS["black"], "#666666", "#e8e8e8"
# Lightness is turned over and hue is kept, so that white becomes the dark theme's own background.
DARKEN = "filter:invert(0.933) hue-rotate(180deg)"

RC: dict[Any, Any] = {
    "font.family": ["DejaVu Sans"],
    "font.size": TEXT_SIZE * POINTS,
    "text.color": INK,
    "figure.figsize": [WIDTH / DPI, HEIGHT / DPI],
    "figure.constrained_layout.use": True,
    "figure.titlesize": TITLE_SIZE * POINTS,
    "figure.titleweight": "bold",
    "axes.prop_cycle": cycler(color=[COLORS[name] for name in (*MODEL_COLORS, "green")]),
    "axes.titlesize": TITLE_SIZE * POINTS,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": SPINE,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": GRID,
    "lines.linewidth": 2.4,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.major.pad": 6,
    "ytick.major.pad": 5,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handlelength": 1.8,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
}


def use_in_matplotlib() -> None:
    """Make the course's style matplotlib's, in each setting that the user has not changed."""
    untouched = [name for name in RC if mpl.rcParams[name] == mpl.rcParamsDefault[name]]
    # pyplot's layout engine and a user's own tight_layout cannot both be on.
    if mpl.rcParams["figure.autolayout"] and "figure.constrained_layout.use" in untouched:
        untouched.remove("figure.constrained_layout.use")
    mpl.rcParams.update({name: RC[name] for name in untouched})


def for_text(color: str) -> str:
    """A darker shade, since words in the paler colours are hard to read on white."""
    red, green, blue = (0.75 * part for part in to_rgb(color))
    return to_hex((red, green, blue))


_LARGE = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))


def in_words(number: float, digits: int = 3) -> str:
    """A number as one would say it, to `digits` significant figures: "7.58 billion"."""
    if math.isnan(number):
        return "unknown"
    if math.isinf(number):
        return "infinite"
    rounded = float(f"{number:.{digits}g}")
    if abs(rounded) >= 1e15:
        return f"{rounded:g}"
    for size, name in _LARGE:
        if abs(rounded) >= size:
            return f"{rounded / size:.12g} {name}"
    return f"{rounded:,.12g}"


def tick_label(value: float) -> str:
    """Like `in_words`, but a year has no comma and zero has no sign."""
    text = f"{round(value, 12) + 0:.6g}" if abs(value) < 1e4 else in_words(value, 6)
    return text.replace("-", "−")
