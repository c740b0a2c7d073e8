"""The shapes of panel that default and declared figures share."""
from __future__ import annotations

from collections import Counter

from . import axes
from .contests import Entrant
from .estimates import Estimate, estimate
from .model import Panel, Point, Series
from .records import Cell, Platform
from .styles import Style
from .text import count

OVERSUBSCRIBED_NOTE = f"Shaded ({axes.OVERSUBSCRIBED}): more threads than CPUs."
SHARES_NOTE = "Threads are ranked within each trial, busiest first. The rule marks an equal share."


def curves_panel(title: str, platform: Platform, label: str, series: list[Series],
                 threads: list[int], oversubscribed: set[int], logarithmic: bool) -> Panel | None:
    """Curves over the thread counts, or bars if there is only one count."""
    if len(threads) == 1:
        groups = [(one.name, one.style, [y for _, y in one.measured]) for one in series]
        return _bars_panel(title, platform, label, groups, threads[0],
                           threads[0] in oversubscribed)
    curves = [one for one in series if one.measured]
    if not curves:
        return None
    x = axes.thread_axis(threads, oversubscribed)
    return Panel(title, x, axes.value_axis(label, curves, logarithmic), curves, platform.mark,
                 axes.spans_around(oversubscribed, threads, x))


def shares_panel(title: str, platform: Platform, cells: list[tuple[str, Style, Cell]],
                 threads: int, crowded: bool) -> Panel | None:
    """Each thread's share of the commits in each named cell, and a rule at an equal share."""
    groups = [(name, style, _ranked_shares(cell)) for name, style, cell in cells]
    panel = _bars_panel(title, platform, "share of commits, %", groups, threads, crowded)
    if panel:
        panel.reference = 100 / threads
    return panel


def _bars_panel(title: str, platform: Platform, label: str,
                groups: list[tuple[str, Style, list[Estimate]]], threads: int,
                crowded: bool) -> Panel | None:
    """A group of adjoining bars for each name."""
    bars: list[Series] = []
    for name, style, heights in groups:
        if heights:
            width = 0.8 / len(heights)
            points = [Point(len(bars) - 0.4 + (index + 0.5) * width, height)
                      for index, height in enumerate(heights)]
            bars.append(Series(name, style, points, width))
    if not bars:
        return None
    x = axes.category_axis([bar.name for bar in bars])
    where = count(threads, "thread") + axes.OVERSUBSCRIBED * crowded
    return Panel(title, x, axes.value_axis(label, bars), bars, platform.marked(where),
                 [(x.low, x.high)] * crowded)


def panel_notes(title: str, entrants: list[Entrant], crowded: bool) -> list[str]:
    notes = [OVERSUBSCRIBED_NOTE] if crowded else []
    lost = Counter((entrant.name, failure.status) for entrant in entrants
                   for cell in entrant.cells.values() for failure in cell.failures)
    if lost:
        parts = [f"{name} {trials} {status}" for (name, status), trials in lost.items()]
        more = " and more; see the report" if len(parts) > 4 else ""
        notes.append(f"Trials left out of {title}: {', '.join(parts[:4])}{more}.")
    return notes


def _ranked_shares(cell: Cell) -> list[Estimate]:
    """By rank, not by thread: medians would hide a different thread starving in each trial."""
    trials = []
    for trial in cell.trials:
        total = sum(trial.thread_commits)
        if total:
            trials.append(sorted((100 * commits / total for commits in trial.thread_commits),
                                 reverse=True))
    return [share for share in map(estimate, zip(*trials)) if share]
