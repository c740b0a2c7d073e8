"""Experiments with parts, and the checking of declared figures and claims."""
import json
import re

import pytest
import yaml

from support import HAS_SIM, ROOT, harness, records, run_config

BRIEF = {"duration": "2ms", "warmup": 0, "trials": 2, "threads": [1],
         "algorithms": ["mutex", "tl2"],
         "workloads": [{"name": "rbtree", "keys": 16, "label": "tree"}]}
SIMULATED = {"engine": "sim", "machine": "niagara", "duration": "20us", "threads": [1, 4]}
CHECK = {"algorithm": "tl2", "workload": "tree", "threads": 1, "above": 0}
needs_sim = pytest.mark.skipif(not HAS_SIM, reason="no simulator in this build")


def write(path, config):
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(config, indent=1))
    return path


def plan(tmp_path, config, *flags):
    text = harness(write(tmp_path / "e.yaml", config), "--dry-run", *flags).stdout
    return yaml.safe_load(text), int(re.search(r"# (\d+) trials?:", text)[1])


@needs_sim
def test_parts_inherit_and_run_on_both_engines(tmp_path):
    found = run_config(tmp_path, BRIEF | {"parts": [{}, SIMULATED]})
    assert sorted((r["engine"], r["threads"], r["label"], r["trial"]) for r in found) == [
        (engine, threads, label, trial)
        for engine, threads in [("native", 1), ("sim", 1), ("sim", 4)]
        for label in ("mutex", "tl2") for trial in (0, 1)]
    assert {r["status"] for r in found} == {"ok"}


@pytest.mark.sanitized
def test_parts_share_rounds_and_run_a_common_cell_once(tmp_path):
    found = run_config(tmp_path, BRIEF | {"parts": [{}, {"algorithms": ["tl2", "seq"]}]})
    assert [r["trial"] for r in found] == [0, 0, 0, 1, 1, 1]
    assert {r["label"] for r in found[:3]} == {"mutex", "tl2", "seq"}


@pytest.mark.sanitized
def test_a_file_as_a_part_keeps_its_own_figure_and_the_plan_reads_back(tmp_path):
    write(tmp_path / "in" / "a.yaml", BRIEF | {"figures": [{"name": "a"}]})
    write(tmp_path / "in" / "b.yaml", BRIEF | {
        "algorithms": ["seq"], "figures": [{"name": "b"}],
        "claims": [{"claim": "x: #y", "checks": [CHECK | {"algorithm": "seq"}]}]})
    resolved, trials = plan(tmp_path, {"seed": 7, "parts": ["in/a.yaml", "in/b.yaml"],
                                       "figures": [{"name": "all"}]})
    assert trials == 6 and [part["seed"] for part in resolved["parts"]] == [7, 7]
    assert {figure["name"]: figure["curves"] for figure in resolved["figures"]} == {
        "a": ["mutex", "tl2"], "b": ["seq"], "all": ["mutex", "tl2", "seq"]}
    assert plan(tmp_path, resolved) == (resolved, trials)


@needs_sim
def test_flags_reach_every_part_but_engine_chooses(tmp_path):
    config = BRIEF | {"parts": [{"trials": 3}, SIMULATED]}
    assert plan(tmp_path, config)[1] == 6 + 8
    assert plan(tmp_path, config, "--trials", 1)[1] == 2 + 4
    assert plan(tmp_path, config, "--engine", "native")[1] == 6
    assert plan(tmp_path, config, "--engine", "sim")[1] == 8
    resolved, _ = plan(tmp_path, config, "--machine", "v890", "--set", "rbtree.keys=32")
    assert [part.get("machine") for part in resolved["parts"]] == [None, "v890"]
    assert [part["workloads"][0]["keys"] for part in resolved["parts"]] == [32, 32]


def test_a_metric_may_be_one_blocks_count(tmp_path):
    resolved, _ = plan(tmp_path, BRIEF | {"figures": [{"name": "a", "metric": "site_stats.B.x"}]})
    assert resolved["figures"][0]["metric"] == [{"of": ["site_stats.B.x"]}]


@needs_sim
def test_two_machines_of_one_name_are_not_pooled(tmp_path):
    text = (ROOT / "machines/niagara.yaml").read_text()
    (tmp_path / "slow.yaml").write_text(re.sub(r"(memory_latency: *)", r"\g<1>9", text))
    config = BRIEF | SIMULATED | {"parts": [{}, {"machine": "./slow.yaml", "threads": 2}]}
    done = harness(write(tmp_path / "e.yaml", config), "--dry-run", status=2)
    assert 'different machines named "niagara"' in done.stderr


def test_max_threads_drops_the_counts_that_the_host_lacks(tmp_path, monkeypatch):
    monkeypatch.setenv("HWLOC_SYNTHETIC", "core:4 pu:2")
    config = BRIEF | {"threads": [1, 2, 4, 8, 16], "trials": 1, "algorithms": ["tl2"]}
    counts = [plan(tmp_path, config | {"max_threads": cap})[1] for cap in ("cores", "max", 2)]
    assert counts == [3, 4, 2]


def test_changing_what_runs_leaves_the_declared_out(tmp_path):
    path = write(tmp_path / "e.yaml", BRIEF | {"figures": [{"name": "a", "curves": ["tl2"]}]})
    done = harness(path, "--dry-run", "--algo", "seq")
    assert "figures are left out" in done.stderr and "figures:" not in done.stdout


def figure(**keys):
    return {"figures": [{"name": "a"} | keys]}


def claim(**keys):
    return {"claims": [{"claim": "c", "checks": [{k: v for k, v in (CHECK | keys).items()
                                                  if v is not None}]}]}


@pytest.mark.sanitized
@pytest.mark.parametrize("keys, message", [
    ({"parts": []}, "the list is empty"),
    ({"parts": ["e.yaml"]}, "a part of itself"),
    ({"parts": ["lost.yaml"]}, "lost.yaml"),
    ({"parts": [["x"]]}, "a part is a set of keys"),
    ({"parts": [{"trails": 1}]}, 'did you mean "trials"'),
    ({"parts": [{}, {"duration": "3ms"}]}, "differ in duration"),
    ({"parts": [{}, {"algorithms": [{"name": "seq", "label": "tl2"}]}]}, "other options"),
    ({"parts": [{}, {"workloads": [{"name": "list", "label": "tree"}]}]}, "other options"),
    ({"threads": [2], "max_threads": 1}, "leaves no thread count"),
    (figure(curves=["tl3"]), 'did you mean "tl2"'),
    (figure(workloads=["rbtree"]), "unknown workload label"),
    (figure(name="../up"), "small letters"),
    (figure(metric="stats.nothing"), "unknown measurement"),
    (figure(kind="pie"), "curves"),
    (figure(scale="percent"), 'needs "over"'),
    (figure(over="seq"), "expected a set of keys"),
    ({"figures": [{"name": "a"}, {"name": "a"}]}, "another figure"),
    (claim(above=None), '"above", "below" or both'),
    (claim(threads=None), '"threads" is missing'),
    (claim(needed=2), "only 1 cases"),
    (claim(above={"algorithm": {"highest": ["mutx"]}}), 'did you mean "mutex"'),
])
def test_mistakes_are_refused_with_their_place(tmp_path, keys, message):
    done = harness(write(tmp_path / "e.yaml", BRIEF | keys), "--dry-run", status=2)
    assert message in done.stderr and re.search(r"e\.yaml:\d+:\d+: ", done.stderr)


def test_the_manuals_example_is_drawn_judged_and_redrawn_without_new_trials(tmp_path):
    text = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/claims.md").read_text(), re.DOTALL)[1]
    path, out = tmp_path / "e.yaml", tmp_path / "out"
    command = (path, "--out", out, "--duration", "1ms", "--warmup", 0, "--trials", 2)
    path.write_text(text)
    assert "TL2 overtakes a mutex" in harness(*command).stdout
    assert [path.name for path in (out / "figures").glob("*.pdf")] == ["speed-up.pdf"]
    [entry] = json.loads((out / "claims.json").read_text())
    assert entry["engine"] == "native" and len(entry["checks"][0]["comparisons"]) == 2
    before = records(out)

    path.write_text(text[:text.index("figures:")] + "figures: [{name: rates, kind: table}]\n")
    harness(*command)
    assert records(out) == before and "speed-up" in (out / "config.yaml.old").read_text()
    assert (out / "figures/rates.tex").exists() and not list(out.glob("figures/*.pdf"))
    assert not (out / "claims.json").exists()
