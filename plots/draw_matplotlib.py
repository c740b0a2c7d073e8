"""Draws a page with matplotlib."""
from __future__ import annotations

import math
import warnings
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from . import layout
from .layout import Frame, Page
from .model import Axis, Series
from .styles import DASHES, Style

SHAPES = {"plus": "+", "cross": "x", "star": (8, 2, 0), "square": "s", "circle": "o",
          "triangle": "^", "wedge": "v", "diamond": "D", "pentagon": "p"}
SETTINGS = {
    "font.size": layout.FONT_SIZE, "font.sans-serif": [layout.FONT, "Verdana"],
    "axes.linewidth": 0.6, "xtick.major.size": 2.5, "ytick.major.size": 2.5,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.fonttype": "none", "svg.hashsalt": "tmharness",
}
# Without dates, the same results give the same bytes.
METADATA: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}


def draw(page: Page, folder: Path) -> list[str]:
    """Write the page's PDF, SVG and PNG; return warnings."""
    matplotlib.rcdefaults()  # a user's text.usetex would send labels through TeX
    matplotlib.rcParams.update(SETTINGS)
    figure = Figure(figsize=(page.width, page.height))
    inches = figure.dpi_scale_trans
    for frame in page.frames:
        _draw_panel(figure.add_axes([frame.left / page.width, frame.bottom / page.height,
                                     frame.width / page.width, frame.height / page.height]), frame)
    for x, y, series in page.keys:
        figure.add_artist(Line2D([x, x + layout.KEY_LENGTH / 2, x + layout.KEY_LENGTH], [y] * 3,
                                 markevery=[1], transform=inches, **_key_style(series)))
    for text in page.texts:
        figure.text(text.x, text.y - 0.035, _literal(text.text), transform=inches, ha=text.align,
                    weight="bold" if text.bold else "normal")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for extension, metadata in METADATA.items():
            figure.savefig(folder / f"{page.name}.{extension}", dpi=layout.PNG_DPI,
                           metadata=metadata)
    if any("missing from" in str(warning.message) for warning in caught):
        return [f"the font {layout.FONT} lacks characters of some labels, so they are boxes in "
                "PDF and PNG; --backend gnuplot can use any installed font"]
    return []


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _line_style(style: Style) -> dict[str, Any]:
    dashes = DASHES[style.dash]
    return {"color": style.rgb, "linewidth": 1.1, "linestyle": (0, dashes) if dashes else "-",
            "marker": SHAPES[style.marker.removeprefix("open ")], "markeredgewidth": 0.9,
            "markersize": 4.2 if style.marker.endswith(("square", "diamond")) else 5.2,
            "markerfacecolor": "none" if style.marker.startswith("open ") else style.rgb}


def _key_style(series: Series) -> dict[str, Any]:
    if not series.bar_width:
        return _line_style(series.style)
    return {"color": series.style.rgb, "alpha": layout.BAR_OPACITY, "solid_capstyle": "butt",
            "linewidth": layout.KEY_BAR_POINTS}


def _draw_panel(axes: Any, frame: Frame) -> None:
    panel = frame.panel
    axes.set(xscale="log" if panel.x.logarithmic else "linear", xlim=(panel.x.low, panel.x.high),
             yscale="log" if panel.y.logarithmic else "linear", ylim=(panel.y.low, panel.y.high))
    slant = {"rotation": frame.tick_angle, "rotation_mode": "anchor", "ha": "right", "va": "center"}
    _set_axis(axes.xaxis, panel.x, slant if frame.tick_angle else {})
    _set_axis(axes.yaxis, panel.y, {})
    # Fixed places spare matplotlib measuring every tick label for each file.
    axes.xaxis.set_label_coords(0.5, -0.22 / frame.height)
    axes.yaxis.set_label_coords(-0.44 / frame.width, 0.5)
    axes.set_title("", y=1)
    axes.set_axisbelow(True)
    axes.yaxis.grid(color=layout.GRID, linewidth=0.4)
    for left, right in panel.shaded:
        axes.axvspan(left, right, color=layout.SHADE, linewidth=0, zorder=0)
    if panel.reference is not None:
        axes.axhline(panel.reference, color=layout.RULE, linewidth=0.6, zorder=1.5)
    for series in panel.series:
        if series.bar_width:
            _draw_bars(axes, series, panel.y.low if panel.y.logarithmic else 0)
        else:
            axes.add_line(Line2D([x for x, _ in series.points],
                                 [y.median if y else math.nan for _, y in series.points],
                                 **_line_style(series.style)))
        _draw_whiskers(axes, series, panel.x)


def _set_axis(target: Any, axis: Axis, label_style: dict[str, Any]) -> None:
    target.set_minor_locator(NullLocator())
    target.set_ticks([place for place, _ in axis.ticks])
    target.set_ticklabels([_literal(label) for _, label in axis.ticks], **label_style)
    target.set_label_text(_literal(axis.label))


def _draw_bars(axes: Any, series: Series, foot: float) -> None:
    half = series.bar_width * 0.45
    outlines = [[(x - half, foot), (x - half, y.median), (x + half, y.median), (x + half, foot)]
                for x, y in series.measured]
    axes.add_collection(PolyCollection(outlines, facecolors=series.style.rgb, linewidths=0,
                                       alpha=layout.BAR_OPACITY, snap=False), autolim=False)


def _draw_whiskers(axes: Any, series: Series, axis: Axis) -> None:
    """One broken line for the whole series, which is many times quicker than errorbar()."""
    path: list[tuple[float, float]] = []
    for x, y in series.measured:
        if y.low < y.high:
            left, right = layout.whisker_cap(x, series, axis)
            path += [(left, y.low), (right, y.low), (x, y.low), (x, y.high),
                     (left, y.high), (right, y.high), (math.nan, math.nan)]
    if path:
        axes.add_line(Line2D(*zip(*path), linewidth=layout.whisker_weight(series),
                             color="black" if series.bar_width else series.style.rgb))
