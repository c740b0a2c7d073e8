"""The papers' configs, their reference runs, and what the manual says of those."""
import functools
import sys
from collections import Counter

import pytest
import yaml

from support import HAS_SIM, ROOT, harness

sys.path.insert(0, str(ROOT))
from plots import claims  # noqa: E402
from plots.contests import find_contests  # noqa: E402
from plots.declared import load_declared  # noqa: E402
from plots.declared_figures import declared_figures  # noqa: E402
from plots.records import load_run  # noqa: E402

REFERENCE = ROOT / "results/reference"
each_paper = pytest.mark.parametrize("paper", ["tl", "patient", "mcrt", "larktm", "tsx"])


@functools.cache
def reference(paper):
    declared = load_declared(REFERENCE / paper)
    return declared, find_contests(load_run(REFERENCE / paper, declared.fields).cells.values())


@each_paper
def test_the_reference_run_is_whole_and_gives_every_figure(paper):
    declared, contests = reference(paper)
    assert not [cell.key for contest in contests for cell in contest.cells if cell.failures]
    warnings = []
    figures, tables = declared_figures(declared.figures, contests, warnings)
    assert not warnings and len(figures) + len(tables) > len(declared.figures)


@each_paper
def test_the_manual_gives_the_reference_runs_verdicts(paper):
    declared, contests = reference(paper)
    findings = claims.by_claim(claims.judge(declared.claims, contests))
    page = (ROOT / f"docs/papers/{paper}.md").read_text()
    for native, simulated in findings:
        assert f"| {native.claim.text} | {native.verdict} | {simulated.verdict} |" in page
    tallies = [Counter(finding.verdict for finding in engine) for engine in zip(*findings)]
    counts = [" / ".join(str(tally[verdict]) for verdict in claims.VERDICTS) for tally in tallies]
    assert f"{paper}.md) | {counts[0]} | {counts[1]} |" in (ROOT / "README.md").read_text()


@pytest.mark.skipif(not HAS_SIM, reason="no simulator in this build")
@each_paper
@pytest.mark.parametrize("cores", [1, 64])
def test_a_config_plans_on_any_host_with_the_reference_runs_claims(paper, cores, monkeypatch):
    monkeypatch.setenv("HWLOC_SYNTHETIC", f"core:{cores} pu:1")
    planned = yaml.load(harness(paper, "--dry-run").stdout, yaml.CSafeLoader)
    native = [part for part in planned["parts"] if part["engine"] == "native"]
    counts = {count for part in native for count in part["threads"]
              if count <= part.get("max_threads", count)}
    assert min(cores, 8) <= max(counts) <= cores
    stored = yaml.load((REFERENCE / paper / "config.yaml").read_text(), yaml.CSafeLoader)
    assert (planned["figures"], planned["claims"]) == (stored["figures"], stored["claims"])


def test_the_reference_runs_stay_small():
    names = "trials.jsonl.gz", "config.yaml", "machine.json"
    assert 0 < sum(path.stat().st_size for name in names
                   for path in REFERENCE.glob(f"*/{name}")) < 5_000_000
