"""The numbers that declared figures and claims speak of, each with its interval.

A ratio's or a mean's interval is taken from the ends of its terms' intervals, so it errs on the
wide side.
"""
from __future__ import annotations

import math
from collections import defaultdict
from typing import Callable, Iterable, NamedTuple

from .contests import Contest, Entrant
from .estimates import Estimate, estimate
from .records import Cell, Platform, Trial
from .text import count

UNITS = {"throughput": "commits per second", "abort_percent": "aborts, % of attempts",
         "fairness.jain": "Jain's index", "fairness.min_share": "smallest share of commits",
         "fairness.max_share": "largest share of commits"}


class NotMeasured(Exception):
    """Says why a quantity has no value."""


class Ambiguous(NotMeasured):
    """A label stands for several curves."""


def quotient(numerator: float, denominator: float) -> float:
    if denominator and not math.isinf(numerator):
        return numerator / denominator
    return math.inf if numerator else math.nan


def _speed(cell: Cell, trial: Trial) -> float | None:
    if cell.timed:
        return trial.throughput
    return 1 / trial.seconds if trial.seconds else None


def _time(cell: Cell, trial: Trial) -> float | None:
    speed = _speed(cell, trial)
    return None if speed is None else quotient(1, speed)


# The measurements that every trial holds. Any other is a field that load_run must be asked for.
AT_HAND: dict[str, Callable[[Cell, Trial], float | None]] = {
    "speed": _speed, "time": _time, "abort_percent": lambda _, trial: trial.abort_percent,
    "throughput": lambda _, trial: trial.throughput, "seconds": lambda _, trial: trial.seconds}


class Metric(NamedTuple):
    """In each trial: times * sum(of) / sum(per)."""
    of: tuple[str, ...]
    per: tuple[str, ...] = ()
    times: float = 1
    label: str = ""

    @property
    def fields(self) -> set[str]:
        return {*self.of, *self.per} - set(AT_HAND)

    @property
    def name(self) -> str:
        formula = " + ".join(self.of) + (f" per {' + '.join(self.per)}" if self.per else "")
        formula = formula if self.times == 1 else f"{self.times:g} × {formula}"
        return self.label or UNITS.get(formula, formula)

    def value(self, cell: Cell, trial: Trial) -> float | None:
        def total(names: tuple[str, ...]) -> float:
            terms = (AT_HAND[name](cell, trial) if name in AT_HAND else trial.fields.get(name)
                     for name in names)
            return sum(math.nan if term is None else term for term in terms)

        value = self.times * quotient(total(self.of), total(self.per) if self.per else 1)
        return None if math.isnan(value) else value


class Subject(NamedTuple):
    """The highest among some algorithms, of the geometric mean over some workloads."""
    algorithms: tuple[str, ...] = ()
    workloads: tuple[str, ...] = ()
    threads: int = 0

    def changed(self, changes: Subject) -> Subject:
        return Subject(changes.algorithms or self.algorithms, changes.workloads or self.workloads,
                       changes.threads or self.threads)

    def __str__(self) -> str:
        def group(prefix: str, labels: tuple[str, ...]) -> str:
            return f"{prefix} ({', '.join(labels)})" if len(labels) > 1 else "".join(labels)

        parts = [group("the highest of", self.algorithms),
                 "on " + group("the mean of", self.workloads) if self.workloads else "",
                 "at " + count(self.threads, "thread") if self.threads else ""]
        return " ".join(filter(None, parts))


class Quantity(NamedTuple):
    subject: Subject
    metric: Metric
    over: Subject | None = None  # how its baseline differs from the subject
    times: float = 1

    def __str__(self) -> str:
        factor = "" if self.times == 1 else f"{self.times:g} × "
        over = f", over that {'of ' * bool(self.over.algorithms)}{self.over}" if self.over else ""
        return f"{factor}{self.metric.name} of {self.subject}{over}"


def ratio(value: Estimate, baseline: Estimate) -> Estimate:
    median = quotient(value.median, baseline.median)
    if math.isnan(median):
        raise NotMeasured("both the value and its baseline are zero")
    low, high = quotient(value.low, baseline.high), quotient(value.high, baseline.low)
    return Estimate(median, 0 if math.isnan(low) else low, math.inf if math.isnan(high) else high,
                    min(value.trials, baseline.trials))


def _geometric_mean(values: Iterable[float]) -> float:
    terms = list(values)
    return math.exp(sum(map(math.log, terms)) / len(terms)) if all(terms) else 0


def _combined(values: list[Estimate], how: Callable[[Iterable[float]], float]) -> Estimate:
    if len(values) == 1:
        return values[0]
    return Estimate(how(value.median for value in values), how(value.low for value in values),
                    how(value.high for value in values), min(value.trials for value in values))


class Results:
    """The cells of one platform, by their labels.

    With `strict`, for verdicts, a cell counts only if each thread had a CPU and no trial failed.
    """

    def __init__(self, contests: list[Contest], platform: Platform, strict: bool = False) -> None:
        self.platform = platform
        self.strict = strict
        self._entrants: dict[tuple[str, str], list[Entrant]] = defaultdict(list)
        for contest in contests:
            for entrant in contest.entrants if contest.platform == platform else []:
                self._entrants[entrant.first.key.label, contest.title].append(entrant)

    def entrant(self, algorithm: str, workload: str) -> Entrant:
        found = self._entrants.get((algorithm, workload), [])
        if not found:
            raise NotMeasured(f"{algorithm} was not run on {workload}")
        if len(found) > 1:
            raise Ambiguous(f"{algorithm} on {workload} names {len(found)} curves; give each a "
                            "label of its own")
        return found[0]

    def cell(self, algorithm: str, workload: str, threads: int) -> Cell:
        cell = self.entrant(algorithm, workload).cells.get(threads)
        if cell is None:
            raise NotMeasured(f"no trial ran with {count(threads, 'thread')}")
        lost = cell.failures if self.strict else []
        lost = lost if cell.trials else cell.problems
        if lost:
            raise NotMeasured(f"{algorithm}: {lost[0].status}: {lost[0].reason}")
        if self.strict and cell.oversubscribed:
            raise NotMeasured(f"too few CPUs for {threads} threads")
        return cell

    def measure(self, quantity: Quantity) -> Estimate:
        subject = quantity.subject
        means = [_combined([self._relative(quantity, Subject((algorithm,), (workload,),
                                                             subject.threads))
                            for workload in subject.workloads], _geometric_mean)
                 for algorithm in subject.algorithms]
        return _combined(means, max).scaled(quantity.times)

    def _relative(self, quantity: Quantity, subject: Subject) -> Estimate:
        value = self._plain(quantity.metric, subject)
        if quantity.over is None:
            return value
        baseline = subject.changed(quantity.over)
        if baseline == subject and value.median:
            return Estimate(1, 1, 1, value.trials)
        return ratio(value, self._plain(quantity.metric, baseline))

    def _plain(self, metric: Metric, subject: Subject) -> Estimate:
        cell = self.cell(subject.algorithms[0], subject.workloads[0], subject.threads)
        value = estimate(metric.value(cell, trial) for trial in cell.trials)
        if value is None:
            raise NotMeasured(f"{subject.algorithms[0]} gave no value for {metric.name}")
        return value
