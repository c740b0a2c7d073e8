"""The verdict of each claim on each platform, and its forms as JSON and as tables."""
from __future__ import annotations

import dataclasses
import itertools
import json
import math
from collections import Counter
from typing import Any, NamedTuple, Sequence

from . import tables
from .contests import Contest
from .declared import Case, Check, Claim
from .estimates import Estimate
from .quantities import NotMeasured, Quantity, Results
from .records import Platform
from .tables import MISSING, Column, Entry, Table
from .text import with_prefix

HOLDS, FAILS, OPEN, UNMEASURED = VERDICTS = (
    "holds", "does not hold", "inconclusive", "not measurable here")
NOTES = ["A comparison holds, or does not, only if the intervals of its two sides are apart. "
         "Values are medians, with their intervals in brackets."]


class Comparison(NamedTuple):
    """A case, measured. Its bounds are by "above" and "below"."""
    case: Case
    verdict: str
    value: Estimate | None
    bounds: dict[str, Estimate]
    reason: str = ""


class CheckResult(NamedTuple):
    verdict: str
    needed: int
    comparisons: list[Comparison]


class Finding(NamedTuple):
    claim: Claim
    platform: Platform
    verdict: str
    checks: list[CheckResult]

    @property
    def comparisons(self) -> list[Comparison]:
        return [comparison for check in self.checks for comparison in check.comparisons]

    @property
    def reason(self) -> str:
        reasons = (one.reason for one in self.comparisons if one.verdict == self.verdict)
        return next(filter(None, reasons), "")


def judge(claims: list[Claim], contests: list[Contest]) -> list[Finding]:
    platforms = [Results(contests, platform, strict=True)
                 for platform in sorted({contest.platform for contest in contests})]
    findings = []
    for claim in claims:
        for results in platforms:
            checks = [_judge_check(check, results) for check in claim.checks]
            verdict = at_least(len(checks), [check.verdict for check in checks])
            findings.append(Finding(claim, results.platform, verdict, checks))
    return findings


def at_least(needed: int, verdicts: Sequence[str]) -> str:
    """Whether so many hold. More trials could settle an open verdict, but not an unmeasured one."""
    tally = Counter(verdicts)
    if tally[HOLDS] >= needed:
        return HOLDS
    if len(verdicts) - tally[FAILS] < needed:
        return FAILS
    return OPEN if tally[HOLDS] + tally[OPEN] >= needed else UNMEASURED


def _judge_check(check: Check, results: Results) -> CheckResult:
    comparisons = [_compare(case, results) for case in check.cases]
    return CheckResult(at_least(check.needed, [one.verdict for one in comparisons]), check.needed,
                       comparisons)


def _sides(case: Case) -> dict[str, Quantity | float]:
    sides = {"above": case.above, "below": case.below}
    return {relation: side for relation, side in sides.items() if side is not None}


def _compare(case: Case, results: Results) -> Comparison:
    try:
        value = results.measure(case.value)
        bounds = {relation: results.measure(side) if isinstance(side, Quantity)
                  else Estimate(side, side, side, value.trials)
                  for relation, side in _sides(case).items()}
    except NotMeasured as missing:
        return Comparison(case, UNMEASURED, None, {}, str(missing))
    if min(side.trials for side in (value, *bounds.values())) < 2:
        return Comparison(case, OPEN, value, bounds, "one trial gives no interval")
    verdicts = [_exceeds(value, bound) if relation == "above" else _exceeds(bound, value)
                for relation, bound in bounds.items()]
    verdict = at_least(len(verdicts), verdicts)
    return Comparison(case, verdict, value, bounds, "the intervals overlap" * (verdict == OPEN))


def _exceeds(greater: Estimate, lesser: Estimate) -> str:
    return HOLDS if greater.low > lesser.high else FAILS if greater.high <= lesser.low else OPEN


def as_json(findings: list[Finding]) -> str:
    entries = [{"claim": finding.claim.text,
                "engine": "sim" if finding.platform.simulated else "native",
                "machine": finding.platform.machine or None,
                "verdict": finding.verdict,
                "reason": finding.reason or None,
                "paper": finding.claim.paper or None,
                "checks": [{"verdict": check.verdict, "needed": check.needed,
                            "comparisons": [_comparison_json(one) for one in check.comparisons]}
                           for check in finding.checks]} for finding in findings]
    return json.dumps(entries, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def _comparison_json(comparison: Comparison) -> dict[str, Any]:
    sides = {relation: _side_json(side, comparison.bounds.get(relation))
             for relation, side in _sides(comparison.case).items()}
    return {"verdict": comparison.verdict, "reason": comparison.reason or None,
            "value": _side_json(comparison.case.value, comparison.value), **sides}


def _side_json(side: Quantity | float, value: Estimate | None) -> Any:
    if not isinstance(side, Quantity):
        return side
    if value is None:
        return {"what": str(side), **dict.fromkeys(("median", "low", "high", "trials", "level"))}
    numbers = {"median": value.median, "low": value.low, "high": value.high}
    return {"what": str(side),
            **{name: number if math.isfinite(number) else None for name, number in numbers.items()},
            "trials": value.trials, "level": value.level}


def platform_name(platform: Platform) -> str:
    return platform.mark or "native"


def tally_lines(findings: list[Finding]) -> list[str]:
    tallies: dict[Platform, Counter[str]] = {}
    for finding in findings:
        tallies.setdefault(finding.platform, Counter())[finding.verdict] += 1
    return [f"Claims, {platform_name(platform)}: "
            + ", ".join(f"{verdict} {tally[verdict]}" for verdict in VERDICTS if tally[verdict])
            for platform, tally in tallies.items()]


def by_claim(findings: list[Finding]) -> list[list[Finding]]:
    """For each claim, its finding on each platform."""
    return [list(group) for _, group in itertools.groupby(findings, lambda one: id(one.claim))]


def as_text(findings: list[Finding]) -> str:
    lines = []
    for group in by_claim(findings):
        lines += [group[0].claim.text,
                  "  " + "; ".join(f"{platform_name(one.platform)} {one.verdict}" for one in group)]
    return "\n".join(["", *lines, "", *tally_lines(findings)])


def as_markdown(findings: list[Finding]) -> str:
    evidence = [dataclasses.replace(table, title=f"{finding.claim.text} {table.title}")
                for finding in findings for table in [evidence_table(finding)]]
    return tables.as_markdown([verdict_table(findings), *evidence], NOTES)


def verdict_table(findings: list[Finding]) -> Table:
    """A row for each claim, and a column for each platform."""
    groups = by_claim(findings)
    rows = [[Entry(group[0].claim.text), *(Entry(finding.verdict) for finding in group)]
            for group in groups]
    titles = ["Claim", *(platform_name(finding.platform) for finding in groups[0])]
    return Table("Each claim's verdict", [Column(title, numeric=False) for title in titles], rows)


def evidence_table(finding: Finding) -> Table:
    rows = []
    for number, check in enumerate(finding.checks, 1):
        some = f" ({check.needed} needed)" if check.needed < len(check.comparisons) else ""
        for one in check.comparisons:
            bounds = " and ".join(f"{relation} {_bound_text(side, one.bounds.get(relation))}"
                                  for relation, side in _sides(one.case).items())
            ours = Entry(_interval_text(one.value), one.value.median) if one.value else MISSING
            rows.append([Entry(f"{number}{some}", number), Entry(str(one.case.value)), ours,
                         Entry(bounds), Entry(one.verdict + f": {one.reason}" * bool(one.reason))])
    titles = ("Check", "Quantity", "Measured", "Must be", "Verdict")
    why = f" ({finding.reason})" if finding.reason else ""
    return Table(f"{platform_name(finding.platform)}: {finding.verdict}{why}",
                 [Column(title, title in ("Check", "Measured")) for title in titles], rows)


def _interval_text(value: Estimate) -> str:
    return f"{with_prefix(value.median)} [{with_prefix(value.low)}–{with_prefix(value.high)}]"


def _bound_text(side: Quantity | float, value: Estimate | None) -> str:
    if not isinstance(side, Quantity):
        return f"{side:g}"
    return f"{_interval_text(value)}, the {side}" if value else f"the {side}"
