"""Shards, merging, and what --slurm does without a Slurm. tests/slurm/ has a real one."""
import csv
import json
import os
import random
import shutil
from pathlib import Path

import pytest
import yaml

from support import HAS_SIM, harness, records

CONFIG = {"name": "sweep", "algorithms": ["seq", "tl2"], "threads": [1, 2], "trials": 2,
          "commits": 50, "warmup": "0ms",
          "workloads": [{"name": "rbtree", "keys": [16, 32]}, "bank",
                        {"name": "hanke-rbtree", "keys": 16}]}
TRIALS = 28


def write_config(folder, **changes):
    (folder / "sweep.yaml").write_text(json.dumps(CONFIG | changes))
    return folder / "sweep.yaml"


def run(config, out, *arguments, **options):
    return harness(config, "--out", out, "--no-plots", *arguments, **options)


def merge(*folders, **options):
    return harness("merge", "--no-plots", *folders, **options)


def trials(*folders):
    keys = "cell", "trial", "seed", "label", "workload_label", "threads", "status"
    return sorted(tuple(record[key] for key in keys)
                  for folder in folders for record in records(folder))


def contents(*folders):
    return {path: path.read_bytes() for folder in folders for path in folder.iterdir()}


def rewrite(folder, kept):
    (folder / "trials.jsonl").write_text("".join(json.dumps(record) + "\n" for record in kept))


def move_to_host(folder, host, keep=None):
    """As if that host had run the folder's first so many trials."""
    rewrite(folder, [record | {"host": host} for record in records(folder)[:keep]])
    nodes = json.loads((folder / "nodes.json").read_text())
    (folder / "nodes.json").write_text(json.dumps([node | {"host": host} for node in nodes]))


def hosts_of(folder, workload):
    return {record["host"] for record in records(folder)
            if (record["rival_of"] or record["workload"]) == workload}


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shards")
    config = write_config(folder)
    run(config, folder / "whole")
    run(config, folder / "trees", "--shard", "1/2")
    run(config, folder / "bank", "--shard", "2/2")
    return folder


@pytest.fixture
def here(originals, tmp_path, monkeypatch):
    """A current folder with a copy of the whole run and its two shards."""
    shutil.copytree(originals, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.sanitized
def test_two_shards_merged_are_one_run(here):
    move_to_host(here / "bank", "other")
    before = contents(here / "trees", here / "bank")
    assert "Trials: 22 ok, 6 skipped" in merge("all", "trees", "bank").stdout
    assert trials("all") == trials("whole") and len(trials("all")) == TRIALS
    assert records("all") == records("trees") + records("bank")
    assert contents(here / "trees", here / "bank") == before
    for name in "config.yaml", ".tmharness":
        assert (here / "all" / name).read_text() == (here / "whole" / name).read_text()
    assert len(list(csv.DictReader((here / "all/summary.csv").read_text().splitlines()))) == 14

    nodes = json.loads((here / "all/nodes.json").read_text())
    assert [(node["shard"], node["host"]) for node in nodes] == [
        ("1/2", os.uname().nodename), ("2/2", "other")]
    assert nodes[1]["machine"] == json.loads((here / "bank/machine.json").read_text())


def test_a_merge_is_plotted_and_a_shard_is_not(here):
    """Drawing is slow, so the figures themselves are looked for in tests/slurm/."""
    options = with_tools(here, python3='[ "$1" = -c ] || echo "$2 $4" >>plotted')
    options["env"]["TMH_PYTHON"] = "python3"
    harness("sweep.yaml", "--out", "bank", "--shard", "2/2", **options)
    harness("merge", "all", "trees", "bank", **options)
    assert (here / "plotted").read_text() == "plot all\n"


def test_a_workload_stays_with_its_options_and_rivals(here):
    assert {record["workload"] for record in records("trees")} == {"rbtree", "hanke-rbtree"}
    assert {record["workload"] for record in records("bank")} == {"bank"}


def test_a_shard_runs_one_workload_after_another_in_the_plans_order(here):
    def order(chosen):
        return [(record["cell"], record["trial"]) for record in chosen]

    run("sweep.yaml", "only", "--shard", "1/1")
    assert order(records("only")) == order(
        sorted(records("whole"), key=lambda record: record["workload"] == "bank"))


def test_shards_are_balanced_by_cost_and_may_be_empty(tmp_path):
    config = write_config(tmp_path, algorithms=["tl2"], commits=0, threads=[1], trials=1,
                          workloads=["list", "bank", {"name": "rbtree", "keys": [16, 32]}])
    assert harness(config, "--dry-run", "--shard", "1/2").stdout.endswith(
        "# shard 1/2: 2 trials of rbtree\n# shard 2/2: 2 trials of list, bank\n")
    done = harness(config, "--shard", "4/4", cwd=tmp_path)
    assert "only 3 of 4 shards" in done.stderr
    empty, = (tmp_path / "results").iterdir()
    assert empty.name.endswith("-shard-4-of-4") and records(empty) == []
    assert "Missing shards: 1/4, 2/4, 3/4." in merge(tmp_path / "all", empty, status=1).stderr


@pytest.mark.skipif(not HAS_SIM, reason="needs the simulated machine")
def test_simulated_cells_are_spread_and_measure_the_same(tmp_path):
    config = write_config(tmp_path, engine="sim", algorithms=["tl2"], threads=[1, 2, 3], trials=1,
                          workloads=[{"name": "rbtree", "keys": 16}])
    run(config, tmp_path / "whole")
    for index in "12":
        run(config, tmp_path / index, "--shard", f"{index}/2")
        assert records(tmp_path / index)
        move_to_host(tmp_path / index, f"node{index}")
    merge(tmp_path / "all", tmp_path / "2", tmp_path / "1")
    merged, whole = ((tmp_path / name / "summary.csv").read_text() for name in ("all", "whole"))
    assert merged == whole


@pytest.mark.sanitized
def test_no_trial_is_merged_twice(here):
    merge("all", "trees", "bank", "./trees/")
    before = contents(here / "all")
    merge("all", "all", "bank", "trees")
    assert contents(here / "all") == before
    assert "Left out" in merge("all", "whole").stderr
    assert records("all") == records("trees") + records("bank")


def test_any_overlapping_pieces_merge_to_their_union(here):
    generator, everything = random.Random(1), records("whole")
    for attempt in range(4):
        pieces = [generator.sample(everything, generator.randint(0, TRIALS)) for _ in range(3)]
        for number, piece in enumerate(pieces):
            shutil.copytree("whole", f"piece{number}", dirs_exist_ok=True)
            rewrite(here / f"piece{number}", piece)
        union = sorted(set(trials("piece0", "piece1", "piece2")))
        merge(f"out{attempt}", "piece0", status=None)
        merge(f"out{attempt}", "piece1", "piece2", status=int(len(union) < TRIALS))
        assert trials(f"out{attempt}") == union


@pytest.mark.sanitized
def test_a_workload_is_taken_from_one_host(here):
    shutil.copytree("trees", "begun")
    move_to_host(here / "begun", "lost", keep=3)
    merge("all", "begun", "bank", status=1)
    assert "rbtree ran on 2 machines" in merge("all", "trees").stderr
    assert trials("all") == trials("whole") and "lost" not in hosts_of("all", "rbtree")
    assert (here / "all/set-aside.jsonl").read_text() == (here / "begun/trials.jsonl").read_text()


@pytest.mark.sanitized
def test_another_host_starts_an_unfinished_workload_again(here):
    run("sweep.yaml", "only", "--shard", "1/1")
    move_to_host(here / "only", "lost", keep=TRIALS - 3)
    assert "bank was left unfinished on lost" in run("sweep.yaml", "only", "--shard", "1/1").stderr
    assert trials("only") == trials("whole")
    assert hosts_of("only", "rbtree") == {"lost"}
    assert hosts_of("only", "bank") == {os.uname().nodename}
    assert (here / "only/set-aside.jsonl").read_text().count("\n") == 5
    assert len(json.loads((here / "only/nodes.json").read_text())) == 2


def test_what_is_missing_is_reported_and_can_be_resumed(here):
    journal = here / "trees/trials.jsonl"
    journal.write_bytes(journal.read_bytes()[:-20])
    torn, kept = journal.read_bytes(), journal.read_text().splitlines()[:-1]
    error = merge("all", "trees", status=1).stderr
    assert "lacks 9 of the run's 28 trials" in error and "Missing shards: 2/2." in error
    assert "trees has only 19 of its 20 trials" in error
    assert journal.read_bytes() == torn
    run("sweep.yaml", "all")
    assert trials("all") == trials("whole")
    assert (here / "all/trials.jsonl").read_text().splitlines()[:19] == kept


def test_a_failed_trial_fails_the_merge(here):
    first, *rest = records("bank")
    rewrite(here / "bank", [first | {"status": "crashed", "reason": "SIGSEGV"}, *rest])
    assert "1 crashed" in merge("all", "trees", "bank", status=1).stdout
    assert "1 of the trials left out failed" in merge("second", "whole", "bank").stderr


@pytest.mark.parametrize("what", ["config", "machine", "build"])
def test_different_runs_are_not_pooled(here, what):
    def other_run(out, shape, *arguments):
        run("sweep.yaml", out, "--shard", "9/9", *arguments,
            env=os.environ | {"HWLOC_SYNTHETIC": shape})

    other_run("first", "pack:1 core:2 pu:1")
    if what == "build":
        shutil.copytree("first", "second")
        marker = here / "second/.tmharness"
        build, = (line for line in marker.read_text().splitlines() if line.startswith("build"))
        marker.write_text(marker.read_text().replace(build, "build 0000000000000001"))
    elif what == "config":
        other_run("second", "pack:1 core:2 pu:1", "--seed", "2")
    else:
        other_run("second", "pack:1 core:1 pu:2")
    assert f"different {what}" in merge("all", "first", "second", status=2).stderr
    assert not (here / "all").exists()
    merge("all", "first", status=1)
    before = contents(here / "all")
    assert f"different {what}" in merge("all", "second", status=2).stderr
    assert contents(here / "all") == before


def test_nodes_that_are_set_up_differently_get_a_warning(here):
    node, = json.loads((here / "bank/nodes.json").read_text())
    node["machine"]["system"]["kernel"] = "Linux 2.6"
    node["machine"]["warnings"] = ["only here"]
    (here / "bank/nodes.json").write_text(json.dumps([node]))
    assert "differ in system.kernel" in merge("all", "trees", "bank").stderr
    warnings = json.loads((here / "all/machine.json").read_text())["warnings"]
    assert "only here" in warnings and "system.kernel" in warnings[-1]


@pytest.mark.sanitized
def test_folders_that_cannot_be_merged_are_left_alone(here):
    shutil.copytree("bank", "damaged")
    (here / "damaged/trials.jsonl").write_text("{\n" + (here / "bank/trials.jsonl").read_text())
    shutil.copytree("bank", "unmarked")
    (here / "unmarked/.tmharness").write_text("config 1\n")
    before = contents(here / "trees", here / "bank")
    for folders, cause in [(["trees", "bank"], "trees holds shard 1/2"),
                           (["all", "nowhere"], "cannot read the folder nowhere"),
                           (["all", "."], "not a run's folder"),
                           ([".", "bank"], "not a run's folder"),
                           (["all", "unmarked"], "is damaged"),
                           (["all", "damaged"], "damaged/trials.jsonl:1: not JSON"),
                           (["bank", "bank"], "nothing to merge"),
                           (["all"], "too few arguments")]:
        assert cause in merge(*folders, status=2).stderr
    assert "holds shard 1/2" in run("sweep.yaml", "trees", "--shard", "2/2", status=2).stderr
    assert "holds shard 1/2" in run("sweep.yaml", "trees", status=2).stderr
    assert contents(here / "trees", here / "bank") == before


@pytest.mark.parametrize("arguments, cause", [
    *((["--shard", text], "the form is I/N")
      for text in ["0/2", "3/2", "1", "1/", "1/2/3", "+1/2", "1/1001", "1/4294967298"]),
    (["--slurm", "--shard", "1/2"], "leave out --shard"),
    (["--slurm", "--slurm-tasks", "0"], "from 1 to 1000"),
    (["--sbatch", "time=1"], "need --slurm"),
    (["--slurm", "--sbatch", "-p x"], "long name"),
    (["--slurm", "--sbatch=--arr=1-9"], "--array itself"),
    (["--slurm", "--sbatch", "clusters=b"], "SLURM_CLUSTERS"),
])
def test_bad_flags_are_refused(here, arguments, cause):
    assert cause in harness("sweep.yaml", "--dry-run", *arguments, status=2).stderr


def with_tools(folder, **scripts):
    """Options under which the PATH has only these shell scripts."""
    (folder / "bin").mkdir(exist_ok=True)
    for name, script in scripts.items():
        tool = folder / "bin" / name
        tool.write_text(f'#!/bin/sh\n[ "$1" != --version ] || exit 0\n{script}\n')
        tool.chmod(0o755)
    return {"env": os.environ | {"PATH": str(folder / "bin")}}


# Runs task 1 there and then, on what hwloc takes for a machine with three cores.
SBATCH_ON_THREE_CORES = """
while [ "${1#--}" != "$1" ]; do shift; done
HWLOC_SYNTHETIC='core:3 pu:1' SLURM_ARRAY_TASK_ID=1 /bin/sh "$@"
echo 7
"""
ONE_TASK = ["--slurm", "--workload", "bank", "--algo", "tl2", "--trials", "1"]


def test_slurm_says_when_sbatch_is_missing(here):
    error = run("sweep.yaml", "out", "--slurm", status=2, **with_tools(here)).stderr
    assert "sbatch failed: it is not on the PATH" in error and not Path("out").exists()


@pytest.mark.sanitized
def test_cores_are_those_of_the_node(here):
    run("sweep.yaml", "out", *ONE_TASK, "--threads", "cores",
        **with_tools(here, sbatch=SBATCH_ON_THREE_CORES, squeue=""))
    assert [record["threads"] for record in records("out")] == [3]


@pytest.mark.sanitized
def test_a_task_refuses_an_experiment_that_was_edited_while_it_waited(here):
    edit = f"echo '{json.dumps(CONFIG | {'seed': 5})}' >sweep.yaml"
    error = run("sweep.yaml", "out", *ONE_TASK, status=1,
                **with_tools(here, sbatch=edit + SBATCH_ON_THREE_CORES, squeue="")).stderr
    assert "Task 1 is lost" in error
    assert error.count("task-1.log ends: the experiment file has changed") == 3


def test_a_silent_controller_is_not_taken_for_an_empty_queue(here):
    squeue = """
    [ -e submitted ] || exit 0
    [ -e failed ] || { : >failed; echo 'timed out' >&2; exit 1; }
    : >answered"""
    sbatch = """
    [ -e submitted ] || { : >submitted; echo 6; exit; }
    [ -e answered ] || exit 1""" + SBATCH_ON_THREE_CORES
    error = run("sweep.yaml", "out", *ONE_TASK,
                **with_tools(here, sbatch=sbatch, squeue=squeue)).stderr
    assert "squeue failed: timed out; trying again" in error and len(records("out")) == 2


def test_new_figures_need_no_new_tasks(here):
    def submit(*names):
        config = write_config(here, algorithms=["tl2"], workloads=["bank"], threads=["cores"],
                              figures=[{"name": name} for name in names])
        error = run(config, "out", "--slurm", **tools).stderr
        return "Submitted" in error, yaml.safe_load((here / "out/config.yaml").read_text())

    tools = with_tools(here, sbatch=SBATCH_ON_THREE_CORES, squeue="")
    assert submit("first")[0]
    submitted, config = submit("second")
    assert not submitted and config["threads"] == [3]
    assert [figure["name"] for figure in config["figures"]] == ["second"]
    assert "figures" not in submit()[1]


@pytest.mark.skipif(not HAS_SIM, reason="needs the simulated machine")
def test_a_workload_stays_together_across_parts(tmp_path):
    config = write_config(tmp_path, algorithms=["tl2"], threads=[1], trials=1, parts=[
        {"workloads": ["rbtree", "bank"]},
        {"workloads": ["rbtree"], "engine": "sim"},
        {"workloads": ["rbtree:keys=16"], "trials": 2}])
    assert harness(config, "--dry-run", "--shard", "1/3").stdout.endswith(
        "# shard 1/3: 1 trial of 1 simulated cell\n# shard 2/3: 3 trials of rbtree\n"
        "# shard 3/3: 1 trial of bank\n")
