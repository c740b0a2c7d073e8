"""The figures and claims that a run's config.yaml declares.

The harness has checked them and written them out in full (harness/config/declared.c).
"""
from __future__ import annotations

import re
from pathlib import Path
from typing import Any, NamedTuple

from .errors import BadInput, require_modules
from .quantities import Metric, Quantity, Subject
from .text import printable

KINDS = ("curves", "bars", "shares", "table")
SPEED = Metric(("speed",))


class Curve(NamedTuple):
    algorithm: str
    workload: str  # empty for the panel's own
    label: str


class FigurePlan(NamedTuple):
    name: str
    title: str
    note: str
    kind: str
    metrics: list[Metric]  # empty for the default
    over: Subject | None
    scale: str
    mean: bool
    threads: list[int | None]  # None is the highest that was measured
    curves: list[Curve]
    workloads: list[str]


class Case(NamedTuple):
    """A quantity, and what it must lie between."""
    value: Quantity
    above: Quantity | float | None
    below: Quantity | float | None


class Check(NamedTuple):
    cases: list[Case]
    needed: int


class Claim(NamedTuple):
    text: str
    paper: str
    checks: list[Check]


class Declared(NamedTuple):
    figures: list[FigurePlan]
    claims: list[Claim]

    @property
    def fields(self) -> set[str]:
        """Those of a record that must be kept for these."""
        quantities = [side for claim in self.claims for check in claim.checks
                      for case in check.cases for side in case if isinstance(side, Quantity)]
        metrics = [*(metric for figure in self.figures for metric in figure.metrics),
                   *(quantity.metric for quantity in quantities)]
        return {name for metric in metrics for name in metric.fields}


def load_declared(folder: Path) -> Declared:
    path = folder / "config.yaml"
    text = path.read_text(encoding="utf-8-sig", errors="replace") if path.is_file() else ""
    if not re.search(r"^(figures|claims):", text, re.MULTILINE):
        return Declared([], [])
    require_modules("yaml")
    import yaml
    try:
        config = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))  # text stays text
        return Declared([_figure(entry) for entry in config.get("figures", [])],
                        [_claim(entry) for entry in config.get("claims", [])])
    except (yaml.YAMLError, LookupError, TypeError, ValueError, AttributeError) as error:
        raise BadInput(f"{path}: the figures or claims are not as a run writes them ({error!r}); "
                       "to change them, edit the experiment file and repeat the run's command, "
                       "which repeats no trial") from error


def _prose(text: str) -> str:
    return printable(" ".join(text.split()))


def _list(value: Any) -> list[Any]:
    if not isinstance(value, list) or not value:
        raise ValueError(f"expected a list, not {value!r:.40}")
    return value


def _metric(entry: dict[str, Any]) -> Metric:
    return Metric(tuple(map(printable, _list(entry["of"]))),
                  tuple(map(printable, _list(entry["per"]) if "per" in entry else [])),
                  float(entry.get("times", 1)), printable(entry.get("label", "")))


def _labels(entry: Any, group: str) -> tuple[str, ...]:
    if entry is None:
        return ()
    return tuple(map(printable, _list(entry[group]) if isinstance(entry, dict) else [entry]))


def _subject(entry: dict[str, Any]) -> Subject:
    return Subject(_labels(entry.get("algorithm"), "highest"),
                   _labels(entry.get("workload"), "mean"), int(entry.get("threads", 0)))


def _curve(entry: Any) -> Curve:
    if isinstance(entry, str):
        entry = {"algorithm": entry}
    algorithm, workload = entry["algorithm"], entry.get("workload", "")
    label = entry.get("label", f"{algorithm} on {workload}" if workload else algorithm)
    return Curve(printable(algorithm), printable(workload), printable(label))


def _figure(entry: dict[str, Any]) -> FigurePlan:
    name, kind = entry["name"], entry.get("kind", KINDS[0])
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]*", name) or kind not in KINDS:
        raise ValueError(f"the name or kind of {name!r}")
    return FigurePlan(
        name, printable(entry.get("title", name)), _prose(entry.get("note", "")), kind,
        [_metric(metric) for metric in entry.get("metric", [])],
        _subject(entry["over"]) if "over" in entry else None,
        entry.get("scale", "linear"), entry.get("mean") == "true",
        [None if count == "highest" else int(count) for count in entry.get("threads", [])],
        [_curve(curve) for curve in _list(entry["curves"])],
        [printable(label) for label in _list(entry.get("workloads", [""]))])


def _bound(entry: Any, value: Quantity) -> Quantity | float | None:
    if not isinstance(entry, dict):
        return None if entry is None else float(entry)
    return value._replace(subject=value.subject.changed(_subject(entry)),
                          metric=_metric(entry["metric"]) if "metric" in entry else value.metric,
                          over=_subject(entry["over"]) if "over" in entry else value.over,
                          times=float(entry.get("times", 1)))


def _check(entry: dict[str, Any]) -> Check:
    metric = _metric(entry["metric"]) if "metric" in entry else SPEED
    over = _subject(entry["over"]) if "over" in entry else None
    values = [Quantity(_subject({"algorithm": algorithm, "workload": workload, "threads": threads}),
                       metric, over)
              for workload in _list(entry["workload"]) for threads in _list(entry["threads"])
              for algorithm in _list(entry["algorithm"])]
    if "above" not in entry and "below" not in entry:
        raise ValueError("a check without a bound")
    cases = [Case(value, _bound(entry.get("above"), value), _bound(entry.get("below"), value))
             for value in values]
    return Check(cases, int(entry.get("needed", len(cases))))


def _claim(entry: dict[str, Any]) -> Claim:
    return Claim(_prose(entry["claim"]), _prose(entry.get("paper", "")),
                 [_check(check) for check in _list(entry["checks"])])
