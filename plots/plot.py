"""The plot command: a run's figures, tables and report."""
from __future__ import annotations

import gc
import itertools
import multiprocessing
import os
import shutil
import signal
import tempfile
import threading
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Callable

from . import claims, summary, tables
from .contests import find_contests
from .declared import load_declared
from .declared_figures import declared_figures
from .errors import Failure, require_modules, warn
from .figures import default_figures
from .layout import Page, paginate
from .publish import publish
from .records import load_run
from .report import Contents, report_html

BACKENDS = ("matplotlib", "gnuplot")
MAX_PAGES = 40
MAX_WORKERS = 4  # each holds its own copy of matplotlib
Draw = Callable[[Page, Path], list[str]]


def plot(folder: Path, backend: str, all_pages: bool) -> None:
    """Everything is made in a scratch folder first, so a failure leaves the old files whole."""
    declared = load_declared(folder)
    run = load_run(folder, declared.fields)
    draw = _load_backend(backend)
    contests = find_contests(run.cells.values())
    warnings = list(run.file_warnings)
    figures, declared_tables = (declared_figures(declared.figures, contests, warnings)
                                if declared.figures else (default_figures(contests), {}))
    pages = [page for figure in figures for page in paginate(figure)]
    if not pages and not declared.figures:
        warnings.append("no trial gave a measurement, so there are no figures")
    if not all_pages:
        pages = _limit(pages, warnings)
    for warning in warnings:
        warn(warning)
    contents = Contents(run.noise_warnings + warnings, claims.judge(declared.claims, contests),
                        pages, declared_tables,
                        [table for table in map(summary.results_table, contests) if table.rows])
    with tempfile.TemporaryDirectory(prefix=".plot-", dir=folder) as scratch:
        staging, report = Path(scratch, "figures"), Path(scratch, "report.html")
        staging.mkdir()
        for warning in _draw_pages(draw, pages, staging):
            warn(warning)
        _export(contents, staging)
        with report.open("w", encoding="utf-8", errors="replace") as file:
            file.writelines(report_html(run, contents, staging))
        publish(staging, folder / "figures")
        report.replace(folder / "report.html")
        _publish_claims(contents.findings, Path(scratch), folder)
    print(f"Figures are in {folder / 'figures'}; the report is {folder / 'report.html'}")


def _publish_claims(findings: list[claims.Finding], scratch: Path, folder: Path) -> None:
    if not findings:
        (folder / "claims.json").unlink(missing_ok=True)  # its claims are no longer declared
        return
    (scratch / "claims.json").write_text(claims.as_json(findings), encoding="utf-8")
    (scratch / "claims.json").replace(folder / "claims.json")
    print(claims.as_text(findings))


def _load_backend(name: str) -> Draw:
    """Imported late, since either backend must work without the other."""
    if name == "gnuplot":
        if not shutil.which("gnuplot"):
            raise Failure("gnuplot is not on PATH; install the Debian package gnuplot-nox")
        from . import draw_gnuplot
        return draw_gnuplot.draw
    require_modules("matplotlib")
    from . import draw_matplotlib
    return draw_matplotlib.draw


def _limit(pages: list[Page], warnings: list[str]) -> list[Page]:
    """A huge sweep gets the same number of leading pages of every figure."""
    if len(pages) <= MAX_PAGES:
        return pages
    last = max(1, sorted(page.number for page in pages)[MAX_PAGES] - 1)
    kept = [page for page in pages if page.number <= last]
    if len(kept) < len(pages):
        warnings.append(f"only {len(kept)} of {len(pages)} pages of figures were drawn, though "
                        "the tables are complete; plot with --all-pages for the rest")
    return kept


def _worker_pool(pages: int) -> ProcessPoolExecutor | None:
    workers = min(len(os.sched_getaffinity(0)), MAX_WORKERS, pages)
    if workers <= 1:
        return None
    try:
        return ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _follow_parent)
    except OSError:  # its semaphores need a writable /dev/shm, which a container may lack
        return None


def _draw_pages(draw: Draw, pages: list[Page], folder: Path) -> list[str]:
    pool = _worker_pool(len(pages))
    if pool is None:
        warnings = [draw(page, folder) for page in pages]
    else:
        gc.freeze()  # a worker's collector would touch, and so copy, every trial
        try:
            warnings = list(pool.map(draw, pages, itertools.repeat(folder)))
        except BrokenProcessPool as error:
            raise Failure("a drawing process was killed, perhaps for lack of memory") from error
        finally:
            pool.shutdown(cancel_futures=True)
    return list(dict.fromkeys(itertools.chain(*warnings)))


def _follow_parent() -> None:
    """Leaves Ctrl-C to the parent, and ends this worker even if the parent is killed outright."""
    def wait_and_exit() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait_and_exit, daemon=True).start()


def _export(contents: Contents, folder: Path) -> None:
    def write(stem: str, wide: list[tables.Table], narrow: list[tables.Table],
              notes: list[str]) -> None:
        (folder / f"{stem}.md").write_text(tables.as_markdown(wide, notes), encoding="utf-8")
        (folder / f"{stem}.tex").write_text(tables.as_latex(narrow, notes), encoding="utf-8")

    write("summary", contents.results,
          [table.first_columns(summary.PAGE_COLUMNS) for table in contents.results], summary.NOTES)
    for stem, table in contents.tables.items():
        write(stem, [table], [table], [table.note])
    if contents.findings:
        (folder / "claims.md").write_text(claims.as_markdown(contents.findings), encoding="utf-8")
