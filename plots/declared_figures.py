"""The figures and tables that an experiment declares, once for each platform that measured them."""
from __future__ import annotations

import itertools
import math
from typing import Iterator, NamedTuple

from . import axes
from .contests import Contest, Entrant, file_suffixes
from .declared import SPEED, Curve, FigurePlan
from .estimates import Estimate
from .model import Figure, Panel, Point, Series
from .panels import SHARES_NOTE, curves_panel, panel_notes, shares_panel
from .quantities import Ambiguous, Metric, NotMeasured, Quantity, Results, Subject
from .records import Cell
from .styles import COLOURS, Style, assign_styles
from .tables import MISSING, Column, Entry, Table
from .text import count, with_prefix

MEAN = "geometric mean"
RATIO_NOTE = "The whiskers of a ratio include the baseline's own spread."
BAR_COLOURS = [colour for colour in COLOURS if colour != "black"]  # the whiskers are black


class Group(NamedTuple):
    """What a panel of curves, or a cluster of bars, is about."""
    title: str
    workloads: tuple[str, ...]

    def workloads_of(self, curve: Curve) -> tuple[str, ...]:
        return (curve.workload,) if curve.workload else self.workloads


def declared_figures(plans: list[FigurePlan], contests: list[Contest],
                     warnings: list[str]) -> tuple[list[Figure], dict[str, Table]]:
    """The tables are by the stem of their files."""
    platforms = [(Results(contests, platform), suffix)
                 for platform, suffix in file_suffixes(contests).items()]
    makers = [(_Maker(plan, results), suffix) for plan in plans for results, suffix in platforms]
    styles = assign_styles(key for maker, _ in makers for key in maker.style_keys.values())
    figures, tables = [], {}
    for maker, suffix in makers:
        plan, platform = maker.plan, maker.results.platform
        if plan.kind == "table":
            if (table := maker.table()).rows:
                tables[plan.name + suffix] = table
        elif panels := maker.panels(styles):
            notes = [plan.note, RATIO_NOTE * bool(plan.over), SHARES_NOTE * (plan.kind == "shares")]
            figures.append(Figure(plan.name + suffix, platform.marked(plan.title), panels,
                                  list(filter(None, notes))))
    warnings += dict.fromkeys(f"{maker.plan.name} leaves out points: {problem}"
                              for maker, _ in makers for problem in maker.omissions)
    made = {*tables, *(figure.name for figure in figures)}
    warnings += [f"{plan.name} was not drawn: nothing that it shows was measured" for plan in plans
                 if not any(plan.name + suffix in made for _, suffix in platforms)]
    return figures, tables


class _Maker:
    """Makes one figure from the results of one platform."""

    def __init__(self, plan: FigurePlan, results: Results) -> None:
        self.plan = plan
        self.results = results
        self.omissions: dict[str, None] = {}
        self.groups = [Group(workload, (workload,)) for workload in plan.workloads]
        if plan.mean and plan.kind != "shares":
            self.groups.append(Group(MEAN, tuple(plan.workloads)))
        everything = Group("", tuple(plan.workloads))
        self.style_keys = {curve: (entrant.family, curve.label)
                           for curve, entrant in self._entrants(everything)}
        cells = self._cells(everything)
        ran = sorted({cell.key.threads for cell in cells})
        wanted = plan.threads or ([None] if plan.kind == "shares" else list(ran))
        self.threads = [threads for threads in ran
                        if threads in wanted or (threads == ran[-1] and None in wanted)]
        scores = {cell.score for cell in cells}
        self.metrics = plan.metrics or [SPEED if plan.over or len(scores) != 1
                                        else Metric((scores.pop(),))]

    def panels(self, styles: dict[tuple[str, str], Style]) -> list[Panel]:
        drawn = {curve: styles[key] for curve, key in self.style_keys.items()}
        if self.plan.kind == "shares":
            panels = [self._shares(group, threads, drawn)
                      for group in self.groups for threads in self.threads if threads > 1]
        elif self.plan.kind == "bars":
            panels = [self._clusters(metric, threads)
                      for metric in self.metrics for threads in self.threads]
        else:
            panels = [self._curves(metric, group, drawn)
                      for metric in self.metrics for group in self.groups]
        return [panel for panel in panels if panel]

    def table(self) -> Table:
        rows = []
        for group, curve, threads in itertools.product(self.groups, self.plan.curves, self.threads):
            values = [self._value(metric, curve, group, threads) for metric in self.metrics]
            if any(values):
                crowded = axes.OVERSUBSCRIBED * (threads in self._crowded(group))
                rows.append([Entry(curve.workload or group.title), Entry(curve.label),
                             Entry(f"{threads}{crowded}", threads),
                             *(Entry(with_prefix(value.median), value.median) if value else MISSING
                               for value in values)])
        columns = [Column("Workload", numeric=False), Column("Algorithm", numeric=False),
                   Column("Threads"), *(Column(self._label(metric)) for metric in self.metrics)]
        return Table(self.results.platform.marked(self.plan.title), columns, rows,
                     f"{self.plan.note} Medians of the verified trials.".strip())

    def _entrants(self, group: Group) -> Iterator[tuple[Curve, Entrant]]:
        for curve in self.plan.curves:
            for workload in group.workloads_of(curve):
                try:
                    yield curve, self.results.entrant(curve.algorithm, workload)
                except Ambiguous as problem:
                    self.omissions[str(problem)] = None
                except NotMeasured:
                    pass

    def _cells(self, group: Group) -> list[Cell]:
        return [cell for _, entrant in self._entrants(group) for cell in entrant.cells.values()
                if cell.trials or cell.failures]

    def _crowded(self, group: Group) -> set[int]:
        return {cell.key.threads for cell in self._cells(group)
                if cell.oversubscribed and cell.key.threads in self.threads}

    def _value(self, metric: Metric, curve: Curve, group: Group, threads: int) -> Estimate | None:
        subject = Subject((curve.algorithm,), group.workloads_of(curve), threads)
        try:
            value = self.results.measure(Quantity(subject, metric, self.plan.over))
        except NotMeasured:
            return None
        if math.isinf(value.high) and self.plan.kind != "table":
            self.omissions[f"{curve.label} is divided by zero in some trials"] = None
            return None
        if self.plan.scale == "percent":
            return Estimate(100 * (value.median - 1), 100 * (value.low - 1),
                            100 * (value.high - 1), value.trials)
        return value

    def _label(self, metric: Metric) -> str:
        over = self.plan.over
        if metric.label or not over:
            return metric.name
        baseline = " ".join([*[f"{over.threads}-thread"] * bool(over.threads), *over.algorithms,
                             *over.workloads])
        baseline = baseline if over.algorithms or over.workloads else f"own {baseline}"
        if self.plan.scale == "percent":
            return f"{metric.name}, % over {baseline}"
        return f"{'speed-up' if metric == SPEED else metric.name} over {baseline}"

    def _finished(self, panel: Panel | None, groups: list[Group]) -> Panel | None:
        if panel:
            for group in groups:
                entrants = [Entrant(curve.label, entrant.cells)
                            for curve, entrant in self._entrants(group) if group.title != MEAN]
                panel.notes += panel_notes(group.title or "this", entrants, bool(panel.shaded))
            if self.plan.over and self.plan.kind != "shares":
                panel.reference = 0 if self.plan.scale == "percent" else 1
        return panel

    def _curves(self, metric: Metric, group: Group, styles: dict[Curve, Style]) -> Panel | None:
        series = []
        for curve, style in styles.items():
            counts = {threads for shown, entrant in self._entrants(group) if shown == curve
                      for threads in entrant.cells}
            series.append(Series(curve.label, style, [
                Point(threads, self._value(metric, curve, group, threads))
                for threads in self.threads if threads in counts]))
        return self._finished(
            curves_panel(group.title, self.results.platform, self._label(metric), series,
                         self.threads, self._crowded(group), self.plan.scale == "log"), [group])

    def _shares(self, group: Group, threads: int, styles: dict[Curve, Style]) -> Panel | None:
        cells = [(curve.label, styles[curve], entrant.cells[threads])
                 for curve, entrant in self._entrants(group) if threads in entrant.cells]
        return self._finished(shares_panel(group.title, self.results.platform, cells, threads,
                                           threads in self._crowded(group)), [group])

    def _clusters(self, metric: Metric, threads: int) -> Panel | None:
        """A cluster for each workload, with a bar for each curve."""
        values = {curve: [self._value(metric, curve, group, threads) for group in self.groups]
                  for curve in self.plan.curves}
        shown = [curve for curve in values if any(values[curve])]
        if not shown:
            return None
        width = 0.8 / len(shown)
        colours = dict(zip(self.plan.curves, itertools.cycle(BAR_COLOURS)))
        series = [Series(curve.label, Style("square", "solid", colours[curve]),
                         [Point(place - 0.4 + (index + 0.5) * width, value)
                          for place, value in enumerate(values[curve]) if value], width)
                  for index, curve in enumerate(shown)]
        x = axes.category_axis([group.title for group in self.groups])
        crowded = any(threads in self._crowded(group) for group in self.groups)
        return self._finished(
            Panel(count(threads, "thread") + axes.OVERSUBSCRIBED * crowded, x,
                  axes.value_axis(self._label(metric), series, self.plan.scale == "log"), series,
                  self.results.platform.mark, [(x.low, x.high)] * crowded, clustered=True),
            self.groups)
