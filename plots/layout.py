"""Splitting a figure into pages and placing everything on them, for either backend.

Lengths are inches from the bottom left corner. Text is measured by counting characters, with a
margin to spare: a layout engine would cost more than the drawing does.
"""
from __future__ import annotations

import math
import textwrap
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from .estimates import describe_intervals
from .model import Axis, Figure, Panel, Series
from .text import shorten

FONT = "DejaVu Sans"
FONT_SIZE = 8
PNG_DPI = 150
SHADE, GRID, RULE = "#ececec", "#d8d8d8", "#555555"
KEY_LENGTH = 0.42  # the sample of a curve in the legend
KEY_BAR_POINTS = 6  # the thickness of a bar's sample
BAR_OPACITY = 0.7

CHAR, LINE = 0.069, 0.15
PLOT_WIDTH, PLOT_HEIGHT = 2.5, 1.75
LEFT, RIGHT, EDGE = 0.66, 0.14, 0.1
MIN_WIDTH = 4.8


class Text(NamedTuple):
    """One line, centred vertically on y."""
    x: float
    y: float
    text: str
    align: str = "left"
    bold: bool = False


class Frame(NamedTuple):
    panel: Panel
    left: float
    bottom: float
    width: float
    height: float
    tick_angle: int


class Key(NamedTuple):
    x: float
    y: float
    series: Series


@dataclass
class Page:
    name: str
    title: str
    number: int
    width: float
    height: float = 0
    frames: list[Frame] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)


def paginate(figure: Figure) -> list[Page]:
    plot_width = max(map(_plot_width, figure.panels))
    columns = max(1, int(10 // (LEFT + plot_width + RIGHT)))
    per_page = max(6, 3 * columns)
    total = math.ceil(len(figure.panels) / per_page)
    pages = []
    for number in range(1, total + 1):
        panels = figure.panels[(number - 1) * per_page:number * per_page]
        across = min(columns, 2 if len(panels) == 4 else len(panels))
        page = Page(figure.name + (f".{number}" if number > 1 else ""),
                    figure.title + (f", page {number} of {total}" if total > 1 else ""), number,
                    max(MIN_WIDTH, across * (LEFT + plot_width + RIGHT)))
        _Typesetter(page).fill(panels, across, figure.notes)
        pages.append(page)
    return pages


def _plot_width(panel: Panel) -> float:
    bars = sum(len(one.points) for one in panel.series if one.bar_width)
    if not bars:
        return PLOT_WIDTH
    bar_pitch = 0.12 if panel.clustered else 0.025
    return max(PLOT_WIDTH, 0.14 * len(panel.x.ticks), min(bar_pitch * bars, 9))


def whisker_cap(x: float, series: Series, axis: Axis) -> tuple[float, float]:
    """Where the crossbars of the whisker at x start and end."""
    if axis.logarithmic:
        factor = (axis.high / axis.low) ** 0.01
        return x / factor, x * factor
    half = min(0.01 * (axis.high - axis.low), series.bar_width / 4 or math.inf)
    return x - half, x + half


def whisker_weight(series: Series) -> float:
    """In points; thinner where it would hide a narrow bar."""
    return 0.25 if 0 < series.bar_width < 0.1 else 0.6


class _Typesetter:
    """Works down a page from y = 0, then lifts everything by the height it used."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.y = -EDGE

    def fill(self, panels: list[Panel], across: int, notes: list[str]) -> None:
        page = self.page
        self._paragraph(page.title, bold=True)
        self._legend(panels)
        for start in range(0, len(panels), across):
            self._row(panels[start:start + across], page.width / across)
        trials = {y.trials for panel in panels for one in panel.series for _, y in one.measured}
        notes = [describe_intervals(trials), *notes,
                 *(note for panel in panels for note in panel.notes)]
        self._paragraph(" ".join(dict.fromkeys(notes)))
        height = page.height = math.ceil((EDGE - self.y) * 10) / 10
        page.frames = [frame._replace(bottom=frame.bottom + height) for frame in page.frames]
        page.keys = [key._replace(y=key.y + height) for key in page.keys]
        page.texts = [text._replace(y=text.y + height) for text in page.texts]

    def _paragraph(self, text: str, bold: bool = False) -> None:
        for line in _wrap(text, (self.page.width - 2 * EDGE) / (1.1 if bold else 1)):
            self.page.texts.append(Text(EDGE, self.y - LINE / 2, line, bold=bold))
            self.y -= LINE
        self.y -= 0.05

    def _legend(self, panels: list[Panel]) -> None:
        """Bars that are named on their axis are not listed."""
        curves = list({(one.name, one.style): one for panel in panels
                       for one in panel.series if panel.clustered or not one.bar_width}.values())
        if not curves:
            return
        room = self.page.width - 2 * EDGE
        names = [shorten(curve.name, int((room - KEY_LENGTH - 0.3) / CHAR)) for curve in curves]
        pitch = KEY_LENGTH + max(map(_width, names)) + 0.3
        columns = max(1, int(room // pitch))
        for index, (curve, name) in enumerate(zip(curves, names)):
            x, y = EDGE + index % columns * pitch, self.y - (index // columns + 0.5) * LINE
            self.page.keys.append(Key(x, y, curve))
            self.page.texts.append(Text(x + KEY_LENGTH + 0.06, y, name))
        self.y -= math.ceil(len(curves) / columns) * LINE + 0.1

    def _row(self, panels: list[Panel], pitch: float) -> None:
        width = pitch - LEFT - RIGHT
        titles = [_wrap(shorten(panel.title, 240), width + RIGHT)
                  + _wrap(panel.subtitle, width + RIGHT) for panel in panels]
        top = self.y - max(map(len, titles)) * LINE - 0.04
        depth = 0.0
        for column, (panel, title) in enumerate(zip(panels, titles)):
            left = column * pitch + LEFT
            angle, tick_depth = _tick_slant(panel, width)
            depth = max(depth, tick_depth + (LINE if panel.x.label else 0))
            self.page.frames.append(
                Frame(panel, left, top - PLOT_HEIGHT, width, PLOT_HEIGHT, angle))
            self.page.texts += [
                Text(left + width / 2, top + 0.04 + (len(title) - index - 0.5) * LINE, line,
                     "center") for index, line in enumerate(title)]
        self.y = top - PLOT_HEIGHT - depth - 0.22


def _tick_slant(panel: Panel, width: float) -> tuple[int, float]:
    """The angle at which the labels of the x axis fit, and how far down they then reach."""
    longest = max(_width(label) for _, label in panel.x.ticks)
    pitch = width / len(panel.x.ticks)
    if not any(one.bar_width for one in panel.series) or longest < 0.95 * pitch:
        return 0, LINE
    if longest < 1.05 and pitch > 0.2:
        return 45, 0.71 * longest + 0.08
    return 90, longest


def _width(text: str) -> float:
    return CHAR * sum(1.7 if unicodedata.east_asian_width(char) in "WF"
                      else 1.2 if char.isupper() else 1 for char in text)


def _wrap(text: str, width: float) -> list[str]:
    if not text:
        return []
    return textwrap.wrap(text, int(width * len(text) / _width(text)), break_on_hyphens=False)
