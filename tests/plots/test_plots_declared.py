"""Declared figures, and the verdicts of claims, on made-up runs."""
import gzip
import itertools
import json

import pytest
import yaml

from plots import claims
from plots.contests import find_contests
from plots.declared import load_declared
from plots.declared_figures import declared_figures
from plots.records import load_run
from synthetic_runs import HOSTILE_LABELS, record, simulated, write_run

HOLDS, FAILS, OPEN, UNMEASURED = claims.VERDICTS


def cell(algorithm, threads, rates, workload="a", make=record, **fields):
    return [make(algorithm=algorithm, threads=threads, throughput=rate, workload=workload,
                 options={}, **fields) for rate in rates]


RECORDS = [
    *cell("lock", 1, [99, 100, 101]), *cell("lock", 2, [49, 50, 51]),
    *cell("stm", 1, [49, 50, 51]), *cell("stm", 2, [90, 100, 110], stats={"x": 30, "y": 10},
                                         site_stats={"a.c:7": {"x": 5}, "b": {"x": 25}}),
    *cell("near", 2, [105, 120, 130], answer={"score": -3}),
    *cell("once", 2, [500]), *cell("stuck", 2, [0, 0, 0]),
    *cell("lock", 2, [99, 100, 101], "b"), *cell("stm", 2, [790, 800, 810], "b"),
    *cell("stm", 4, [200, 200, 200], oversubscribed=True),
    *cell("flaky", 2, [900, 900]), *cell("flaky", 2, [0], status="timeout", reason="stalled"),
    *cell("rtm", 2, [0], status="skipped", reason="no RTM"),
    *cell("lock", 2, [1, 1], "c", timed=False, seconds=4),
    *cell("stm", 2, [1, 1], "c", timed=False, seconds=1),
    *cell("lock", 2, [300, 301], make=simulated), *cell("stm", 2, [100, 101], make=simulated),
]


def declare(folder, records=RECORDS, **config):
    write_run(folder, records)
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    declared = load_declared(folder)
    return declared, find_contests(load_run(folder, declared.fields).cells.values())


def check(**keys):
    return {"algorithm": ["stm"], "workload": ["a"], "threads": [2]} | keys


@pytest.mark.parametrize("keys, verdict, reason", [
    ({"above": {"algorithm": "lock"}}, HOLDS, ""),
    ({"below": {"algorithm": "lock"}}, FAILS, ""),
    ({"below": {"algorithm": "near"}}, OPEN, "overlap"),
    ({"above": {"algorithm": "lock", "times": 2}}, OPEN, "overlap"),
    ({"above": {"algorithm": "lock", "times": 3}}, FAILS, ""),
    ({"above": {"algorithm": "stuck"}}, HOLDS, ""),
    ({"over": {"algorithm": "stuck"}, "above": 1000}, HOLDS, ""),
    ({"below": {"algorithm": "once"}}, OPEN, "one trial"),
    ({"above": 89, "below": 111}, HOLDS, ""),
    ({"above": 90}, OPEN, "overlap"),
    ({"above": 80, "below": 90}, FAILS, ""),
    ({"over": {"threads": 1}, "above": 1.7, "below": 2.3}, HOLDS, ""),
    ({"over": {"threads": 1}, "above": 1.78}, OPEN, "overlap"),
    ({"over": {"threads": 1}, "above": {"algorithm": "lock", "times": 3}}, HOLDS, ""),
    ({"over": {"threads": 1}, "below": {"over": {"algorithm": "near"}}}, FAILS, ""),
    ({"workload": [{"mean": ["a", "b"]}], "over": {"algorithm": "lock"}, "above": 3.7,
      "below": 4.3}, HOLDS, ""),
    ({"algorithm": [{"highest": ["lock", "near"]}], "above": 104}, HOLDS, ""),
    ({"workload": ["a", "b"], "above": 500}, FAILS, ""),
    ({"workload": ["a", "b"], "above": 500, "needed": 1}, HOLDS, ""),
    ({"workload": ["c"], "over": {"algorithm": "lock"}, "above": 3.9, "below": 4.1}, HOLDS, ""),
    ({"metric": {"of": ["stats.x"], "per": ["stats.x", "stats.y"], "times": 100}, "above": 74,
      "below": 76}, HOLDS, ""),
    ({"metric": {"of": ["stats.z"]}, "below": 1}, UNMEASURED, "no value for stats.z"),
    ({"metric": {"of": ["site_stats.a.c:7.x"]}, "above": 4, "below": 6}, HOLDS, ""),
    ({"metric": {"of": ["site_stats.c.x"]}, "below": 1}, UNMEASURED, "no value for site_stats.c"),
    ({"algorithm": ["near"], "metric": {"of": ["answer.score"]}, "below": 1}, UNMEASURED, "score"),
    ({"threads": [4], "above": 1}, UNMEASURED, "too few CPUs"),
    ({"threads": [2, 8], "above": 1}, UNMEASURED, "no trial ran with 8"),
    ({"threads": [2, 8], "below": 1}, FAILS, ""),
    ({"algorithm": ["rtm"], "above": 1}, UNMEASURED, "no RTM"),
    ({"algorithm": ["flaky"], "above": 1}, UNMEASURED, "stalled"),
])
def test_verdicts(tmp_path, keys, verdict, reason):
    declared, contests = declare(tmp_path, claims=[{"claim": "c", "checks": [check(**keys)]}])
    findings = claims.judge(declared.claims, contests)
    native = json.loads(claims.as_json(findings))[0]
    assert (native["engine"], native["verdict"]) == ("native", verdict)
    assert reason in native["reason"] if reason else native["reason"] is None


def test_a_verdict_is_certain_only_if_every_way_of_settling_the_rest_agrees():
    for verdicts, needed in itertools.product(itertools.product(claims.VERDICTS, repeat=3),
                                              (1, 2, 3)):
        ways = itertools.product(*([True] if one == HOLDS else [False] if one == FAILS
                                   else [True, False] for one in verdicts))
        outcomes = {sum(way) >= needed for way in ways}
        assert {HOLDS: {True}, FAILS: {False}}.get(claims.at_least(needed, verdicts),
                                                   {True, False}) == outcomes


def test_each_engine_has_its_own_verdict_and_numbers(tmp_path):
    declared, contests = declare(tmp_path, claims=[
        {"claim": "c", "paper": "2x", "checks": [check(above={"algorithm": "lock"})]}])
    entries = json.loads(claims.as_json(claims.judge(declared.claims, contests)))
    assert [(one["engine"], one["machine"], one["verdict"], one["paper"]) for one in entries] == [
        ("native", None, HOLDS, "2x"), ("sim", "niagara", FAILS, "2x")]
    [comparison] = entries[0]["checks"][0]["comparisons"]
    assert comparison["value"] == {"what": "speed of stm on a at 2 threads", "median": 100,
                                   "low": 90, "high": 110, "trials": 3, "level": 0.75}
    assert comparison["above"]["median"] == 50


def drawn(tmp_path, **keys):
    plan = {"name": "f", "curves": ["stm", "lock"], "workloads": ["a"]} | keys
    declared, contests = declare(tmp_path, figures=[plan])
    warnings = []
    return (*declared_figures(declared.figures, contests, warnings), warnings)


def medians(panel):
    return {one.name: [round(y.median, 6) for _, y in one.measured] for one in panel.series}


def test_curves_are_normalised_and_platforms_kept_apart(tmp_path):
    figures, _, _ = drawn(tmp_path)
    assert [(figure.name, figure.panels[0].subtitle) for figure in figures] == [
        ("f", ""), ("f-sim-niagara", "2 threads [simulated niagara]")]
    [native], _, _ = drawn(tmp_path, over={"algorithm": "lock", "threads": 1})
    [panel] = native.panels
    assert medians(panel) == {"stm": [0.5, 1, 2], "lock": [1, 0.5]}
    assert panel.y.label == "speed-up over 1-thread lock" and panel.shaded


def test_bars_cluster_by_workload_with_their_mean(tmp_path):
    figures, _, _ = drawn(tmp_path, kind="bars", workloads=["a", "b"], curves=["lock"], mean=True,
                          threads=["highest"], over={"algorithm": "stm"}, scale="percent")
    [panel] = figures[0].panels
    assert [label for _, label in panel.x.ticks] == ["a", "b", "geometric mean"]
    assert medians(panel) == {"lock": [-50, -87.5, -75]} and panel.y.low < -87.5


def test_a_curve_may_have_its_own_workload_and_a_table_several_metrics(tmp_path):
    curves = [{"algorithm": "stm", "workload": name, "label": name.upper()} for name in "ab"]
    _, tables, _ = drawn(tmp_path, kind="table", curves=curves, threads=[2],
                         metric=[{"of": ["commits"]}, {"of": ["stats.x"]}])
    assert [[entry.text for entry in row] for row in tables["f"].rows] == [
        ["a", "A", "2", "100", "30.0"], ["b", "B", "2", "800", "–"]]


def test_timed_and_completed_workloads_share_a_figure_by_speed(tmp_path):
    figures, _, _ = drawn(tmp_path, workloads=["b", "c"], threads=[2])
    assert [medians(panel) for panel in figures[0].panels] == [
        {"stm": [800], "lock": [100]}, {"stm": [1], "lock": [0.25]}]


def test_an_unbounded_ratio_is_left_out_with_a_warning(tmp_path):
    _, _, warnings = drawn(tmp_path, curves=["stm"], over={"algorithm": "stuck"})
    assert "f leaves out points: stm is divided by zero in some trials" in warnings


def test_a_figure_without_measurements_is_reported(tmp_path):
    assert drawn(tmp_path, curves=["rtm"]) == (
        [], {}, ["f was not drawn: nothing that it shows was measured"])


@pytest.mark.parametrize("backend", ["matplotlib", "gnuplot"])
def test_declared_text_stays_text_and_packed_trials_are_read(tmp_path, command, backend):
    text = " ".join(HOSTILE_LABELS)
    plan = {"title": text, "note": text, "curves": [{"algorithm": "stm", "label": text}, "lock"],
            "workloads": ["a"], "threads": [2], "metric": [{"of": ["speed"], "label": text}]}
    declare(tmp_path, [one for one in RECORDS if one["engine"] == "native"],
            figures=[plan | {"name": "f", "kind": "bars"}, plan | {"name": "t", "kind": "table"}],
            claims=[{"claim": text, "paper": text, "checks": [check(above=1)]}])
    trials = tmp_path / "trials.jsonl"
    (tmp_path / "trials.jsonl.gz").write_bytes(gzip.compress(trials.read_bytes()))
    trials.unlink()
    status, out, _ = command("plot", tmp_path, "--backend", backend)
    assert status == 0 and "Claims, native: holds 1" in out
    report = (tmp_path / "report.html").read_text()
    assert "<img src=x>" not in report and report.count("&lt;img src=x&gt;") >= 6
    assert (tmp_path / "figures/f.png").exists() and not list(tmp_path.rglob("ran"))


@pytest.mark.parametrize("text", ["figures: [{name: ../up, curves: [stm]}]", "claims: [3]",
                                  "figures: [", "figures: [{name: f, curves: stm}]"])
def test_an_edited_config_is_refused_clearly(tmp_path, command, text):
    write_run(tmp_path, RECORDS)
    (tmp_path / "config.yaml").write_text(text)
    status, _, err = command("plot", tmp_path)
    assert status == 2 and "edit the experiment file" in err
