"""The files that `plot` writes, with both backends."""
import math
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from plots import cli, draw_matplotlib, plot
from plots.errors import Failure
from synthetic_runs import HOSTILE_LABELS, lean, record, write_run

MAIN = Path(cli.__file__).with_name("main.py")
GNUPLOT = ("--backend", "gnuplot")
needs_gnuplot = pytest.mark.skipif(not shutil.which("gnuplot"), reason="gnuplot is not installed")
each_backend = pytest.mark.parametrize(
    "backend", ["matplotlib", pytest.param("gnuplot", marks=needs_gnuplot)])


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def svg_texts(path):
    return {"".join(text.itertext()).strip().replace("\u200b", "")
            for text in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")}


def run_main(*arguments, flags=(), **options):
    return subprocess.run([sys.executable, *flags, MAIN, *arguments], capture_output=True,
                          text=True, timeout=120, **options)


@each_backend
def test_every_figure_comes_in_three_formats(tmp_path, command, backend):
    write_run(tmp_path, [record(algorithm, threads, throughput)
                         for algorithm in ("mutex", "tl2") for threads in (1, 2)
                         for throughput in (0, 2e6, 3e6)] + [record(threads=4, status="crashed")])
    before = contents(tmp_path)
    status, output, errors = command("plot", tmp_path, "--backend", backend)
    assert (status, errors) == (0, "")
    assert output.count("\n") == 1 and str(tmp_path / "report.html") in output
    assert before.items() <= contents(tmp_path).items()
    assert set(os.listdir(tmp_path)) == {"figures", "machine.json", "report.html", "trials.jsonl"}
    for name in ("throughput", "speedup", "aborts", "latency", "fairness"):
        stem = tmp_path / "figures" / name
        assert stem.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        assert stem.with_suffix(".png").read_bytes().startswith(b"\x89PNG")
        assert {"mutex", "tl2", "rbtree keys=200"} <= svg_texts(stem.with_suffix(".svg"))


@each_backend
@pytest.mark.parametrize("threads", [(1,), (2, 3)], ids=["bars", "curves"])
def test_hostile_labels_stay_text(tmp_path, command, backend, threads):
    folder = write_run(tmp_path / "it's `a` $run", [
        lean(label=label, threads=count, workload_label="`touch ran` $a_b$", engine="sim",
             machine="../../m") for label in HOSTILE_LABELS for count in threads])
    status, _, errors = command("plot", folder, "--backend", backend)
    assert (status, errors) == (0, "")
    shown = {label.replace("\n", "\\n") for label in HOSTILE_LABELS} | {"`touch ran` $a_b$"}
    assert shown <= svg_texts(folder / "figures/throughput-sim-m.svg")
    assert os.listdir(tmp_path) == [folder.name] and not list(folder.rglob("ran"))


def test_matplotlib_draws_the_medians_and_intervals(tmp_path, command, monkeypatch):
    drawn = []
    monkeypatch.setattr(draw_matplotlib.Figure, "savefig",
                        lambda figure, path, **_: (drawn.append(figure), path.touch()))
    write_run(tmp_path, [lean(threads=threads, throughput=threads * value)
                         for threads in (2, 3) for value in (10, 20, 50)])
    assert command("plot", tmp_path)[0] == 0
    curve, whiskers = drawn[0].axes[0].lines
    assert curve.get_xydata().tolist() == [[2, 40], [3, 60]]
    assert {y for y in whiskers.get_ydata() if not math.isnan(y)} == {20, 100, 30, 150}


@needs_gnuplot
def test_gnuplot_needs_no_python_package_and_its_script_runs_alone(tmp_path):
    write_run(tmp_path / "run", [lean(threads=threads, throughput=threads * value)
                                 for threads in (2, 3) for value in (10, 20, 50)])
    assert run_main("plot", "run", *GNUPLOT, flags=["-S"], cwd=tmp_path).returncode == 0
    figures = tmp_path / "run/figures"
    assert "2 40 20 100 3\n3 60 30 150 3\n" in (figures / "throughput.dat").read_text()
    (figures / "throughput.svg").unlink()
    subprocess.run(["gnuplot", "throughput.gp"], cwd=figures, check=True, timeout=60)
    assert "tl2" in svg_texts(figures / "throughput.svg")


@needs_gnuplot
def test_an_old_script_finds_its_own_curve_after_the_run_has_grown(tmp_path, command):
    curve = [lean(threads=threads, throughput=700 + threads) for threads in (2, 3)]
    figures = write_run(tmp_path, curve) / "figures"
    command("plot", tmp_path, *GNUPLOT)
    selector, = re.findall(r"data (index \S+)", (figures / "throughput.gp").read_text())
    write_run(tmp_path, [*curve, *(lean(algorithm=name, threads=2) for name in ("mcs", "norec"))])
    command("plot", tmp_path, *GNUPLOT)
    query = f'stats "throughput.dat" {selector} using 2 nooutput; set print "-"; print STATS_sum'
    assert float(subprocess.check_output(["gnuplot", "-e", query], cwd=figures)) == 702 + 703


@needs_gnuplot
def test_edits_are_kept_and_stale_figures_are_not(tmp_path, command):
    figures = write_run(tmp_path, [lean(), lean(timed=False, workload="yada")]) / "figures"
    command("plot", tmp_path, *GNUPLOT)
    assert (figures / "time.pdf").exists()
    (figures / "mine.txt").write_text("mine")
    write_run(tmp_path, [lean(throughput=5)])
    assert command("plot", tmp_path, *GNUPLOT)[2] == ""
    assert not list(figures.glob("time*")) and (figures / "mine.txt").exists()
    for edit in (1, 2):
        (figures / "throughput.gp").write_text(f"# edit {edit}")
        assert f"throughput.edited-{edit}.gp" in command("plot", tmp_path, *GNUPLOT)[2]
    assert [path.read_text() for path in sorted(figures.glob("*.edited-*"))] == [
        "# edit 1", "# edit 2"]
    (figures / "throughput.gp").write_text("# edit 3")
    command("plot", tmp_path, "--backend", "matplotlib")
    assert (figures / "throughput.gp").read_text() == "# edit 3"
    assert (figures / "throughput.dat").exists()


def test_a_missing_dependency_names_its_package(tmp_path):
    write_run(tmp_path, [lean()])
    for arguments, package in [(("plot", tmp_path), "python3-matplotlib"),
                               (("plot", tmp_path, *GNUPLOT), "gnuplot-nox"),
                               (("compare", tmp_path, tmp_path), "python3-numpy")]:
        result = run_main(*arguments, flags=["-S"], env={"PATH": str(tmp_path)})
        assert result.returncode == 1 and package in result.stderr
        assert "Traceback" not in result.stderr


@pytest.mark.parametrize("error", [Failure("no ink"), OSError(28, "no ink")])
def test_a_failure_to_draw_changes_nothing(tmp_path, command, monkeypatch, error):
    def fail(*_):
        raise error

    (write_run(tmp_path, [lean()]) / "report.html").write_text("the last report")
    before = contents(tmp_path)
    monkeypatch.setattr(draw_matplotlib, "draw", fail)
    status, _, errors = command("plot", tmp_path)
    assert status == 1 and "no ink" in errors and contents(tmp_path) == before


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="one CPU draws without workers")
def test_workers_do_not_outlive_a_killed_plot():
    script = ("import os, signal; from plots.plot import _draw_pages\n"
              "parent = os.getpid()\n"
              "def draw(page, folder): os.kill(parent, signal.SIGKILL); return []\n"
              "_draw_pages(draw, [1, 2], None)")
    # This returns only when every process that holds the pipes has ended.
    result = subprocess.run([sys.executable, "-c", script], cwd=MAIN.parents[1],
                            capture_output=True, timeout=60)
    assert result.returncode == -signal.SIGKILL


def test_pages_are_drawn_where_there_are_no_semaphores(monkeypatch):
    def refuse(*arguments):
        raise PermissionError
    monkeypatch.setattr(plot, "ProcessPoolExecutor", refuse)
    assert plot._draw_pages(lambda page, folder: [page], ["one", "two"], None) == ["one", "two"]


@needs_gnuplot
def test_a_huge_sweep_says_which_pages_it_left_out(tmp_path, command, monkeypatch):
    monkeypatch.setattr(plot, "MAX_PAGES", 1)
    write_run(tmp_path, [lean(options={"keys": keys}) for keys in range(10)])
    assert "only 1 of 2 pages" in command("plot", tmp_path, *GNUPLOT)[2]
    assert "only 1 of 2 pages" in (tmp_path / "report.html").read_text()
    assert (tmp_path / "figures/summary.md").read_text().count("###") == 10
    assert command("plot", tmp_path, *GNUPLOT, "--all-pages")[2] == ""
    assert (tmp_path / "figures/throughput.2.pdf").exists()


def test_a_run_of_failures_still_gets_a_report(tmp_path, command):
    write_run(tmp_path, [record(status="crashed", reason="SIGSEGV", seed=4711)])
    status, _, errors = command("plot", tmp_path)
    report = (tmp_path / "report.html").read_text()
    assert status == 0 and "no figures" in errors and "SIGSEGV" in report and "4711" in report
