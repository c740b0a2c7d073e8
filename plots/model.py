"""What a figure shows. It knows nothing of trials, and nothing of a drawing library."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from .estimates import Estimate
from .styles import Style


class Point(NamedTuple):
    x: float
    y: Estimate | None  # None leaves a gap in the curve


@dataclass
class Series:
    """A curve through its points or, given a width, a bar under each of them."""
    name: str
    style: Style
    points: list[Point]
    bar_width: float = 0

    @property
    def measured(self) -> list[tuple[float, Estimate]]:
        return [(x, y) for x, y in self.points if y]


@dataclass
class Axis:
    label: str
    low: float
    high: float
    ticks: list[tuple[float, str]]
    logarithmic: bool = False


@dataclass
class Panel:
    title: str
    x: Axis
    y: Axis
    series: list[Series]
    subtitle: str = ""  # what must stay with the panel if it is cut from its figure
    shaded: list[tuple[float, float]] = field(default_factory=list)  # spans of x
    reference: float | None = None  # the height of a rule across the panel
    notes: list[str] = field(default_factory=list)
    clustered: bool = False  # its bars are named in the legend, not on the axis


@dataclass
class Figure:
    name: str  # the stem of its files
    title: str
    panels: list[Panel]
    notes: list[str] = field(default_factory=list)
