"""The default figures: each metric, with a panel for each contest that measured it."""
from __future__ import annotations

from typing import Callable, NamedTuple

from .contests import Contest, Entrant, file_suffixes
from .estimates import Estimate, estimate
from .model import Figure, Panel, Point, Series
from .panels import SHARES_NOTE, curves_panel, panel_notes, shares_panel
from .records import Cell
from .styles import Style, assign_styles

Measure = Callable[[Entrant, Cell], "Estimate | None"]


class PanelMaker:
    """Makes the panels of one contest; each method gives None if there is nothing to show."""

    def __init__(self, contest: Contest, styles: dict[tuple[str, str], Style]) -> None:
        self.contest = contest
        self.styles = styles
        order = list(styles)
        self.entrants = sorted(contest.entrants,
                               key=lambda entrant: order.index((entrant.family, entrant.name)))
        ran = [cell for cell in contest.cells if cell.trials or cell.failures]
        self.threads = sorted({cell.key.threads for cell in ran})
        self.oversubscribed = {cell.key.threads for cell in ran if cell.oversubscribed}

    def throughput(self) -> Panel | None:
        return self._plain("throughput", "commits per second") if self.contest.timed else None

    def time(self) -> Panel | None:
        return None if self.contest.timed else self._plain("seconds", "seconds")

    def aborts(self) -> Panel | None:
        return self._plain("abort_percent", "aborts, % of attempts")

    def latency(self) -> Panel | None:
        return self._plain("latency_p99", "99th percentile, ns", logarithmic=True)

    def speedup(self) -> Panel | None:
        sequential = [entrant for entrant in self.entrants
                      if entrant.family == "seq" and _one_thread_score(entrant)]
        baseline = sequential[0] if sequential else None
        if baseline is None and len(self.threads) < 2:
            return None
        over = f"1-thread {baseline.name}" if baseline else "own 1 thread"
        panel = self._by_threads(
            f"speed-up over {over}",
            lambda entrant, cell: _speedup(cell, _one_thread_score(baseline or entrant)))
        if panel:
            panel.reference = 1
        return panel

    def fairness(self) -> Panel | None:
        threads = max((cell.key.threads for cell in self.contest.cells
                       if any(any(trial.thread_commits) for trial in cell.trials)), default=1)
        if threads == 1:
            return None
        cells = [(entrant.name, self._style(entrant), entrant.cells[threads])
                 for entrant in self.entrants if threads in entrant.cells]
        return self._noted(shares_panel(self.contest.title, self.contest.platform, cells, threads,
                                        threads in self.oversubscribed))

    def _plain(self, measurement: str, label: str, logarithmic: bool = False) -> Panel | None:
        return self._by_threads(label, lambda _, cell: estimate(cell.values(measurement)),
                                logarithmic)

    def _by_threads(self, label: str, measure: Measure, logarithmic: bool = False) -> Panel | None:
        series = [Series(entrant.name, self._style(entrant),
                         [Point(threads, measure(entrant, cell))
                          for threads, cell in entrant.cells.items() if threads in self.threads])
                  for entrant in self.entrants]
        return self._noted(curves_panel(self.contest.title, self.contest.platform, label, series,
                                        self.threads, self.oversubscribed, logarithmic))

    def _style(self, entrant: Entrant) -> Style:
        return self.styles[entrant.family, entrant.name]

    def _noted(self, panel: Panel | None) -> Panel | None:
        if panel:
            panel.notes = panel_notes(self.contest.title, self.entrants, bool(panel.shaded))
        return panel


def _one_thread_score(entrant: Entrant) -> float | None:
    cell = entrant.cells.get(1)
    score = estimate(cell.values(cell.score)) if cell else None
    return score.median if score else None


def _speedup(cell: Cell, baseline: float | None) -> Estimate | None:
    score = estimate(cell.values(cell.score))
    if not baseline or not score:
        return None
    if cell.timed:
        return score.scaled(1 / baseline)
    if score.low == 0:
        return None
    return Estimate(baseline / score.median, baseline / score.high, baseline / score.low,
                    score.trials)


class Metric(NamedTuple):
    name: str
    title: str
    make_panel: Callable[[PanelMaker], Panel | None]
    note: str = ""


METRICS = (
    Metric("throughput", "Throughput (higher is better)", PanelMaker.throughput),
    Metric("time", "Time to completion (lower is better)", PanelMaker.time),
    Metric("speedup", "Speed-up (higher is better)", PanelMaker.speedup,
           "The whiskers leave out the baseline's own spread."),
    Metric("aborts", "Abort rate", PanelMaker.aborts),
    Metric("latency", "Latency from first attempt to commit (lower is better)", PanelMaker.latency),
    Metric("fairness", "Each thread's share of the commits", PanelMaker.fairness,
           SHARES_NOTE),
)


def default_figures(contests: list[Contest]) -> list[Figure]:
    styles = assign_styles((entrant.family, entrant.name)
                           for contest in contests for entrant in contest.entrants)
    figures = []
    for platform, suffix in file_suffixes(contests).items():
        makers = [PanelMaker(contest, styles)
                  for contest in contests if contest.platform == platform]
        for metric in METRICS:
            panels = [panel for panel in map(metric.make_panel, makers) if panel]
            if panels:
                figures.append(Figure(metric.name + suffix, platform.marked(metric.title), panels,
                                      [metric.note] if metric.note else []))
    return figures
