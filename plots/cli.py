"""The command line of `harness plot` and `harness compare`."""
from __future__ import annotations

import argparse
import io
import math
import os
import sys
from pathlib import Path

from .errors import Failure, require_modules
from .plot import BACKENDS, MAX_PAGES, plot
from .tables import FORMATS


def main(arguments: list[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # paths need not be UTF-8
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy's threads would only spin
    options = _parser().parse_args(arguments)
    try:
        if options.command == "plot":
            plot(options.folder, options.backend, options.all_pages)
            return 0
        require_modules("numpy", "scipy")
        from .compare import compare
        return compare(options.a, options.b, options.threshold, options.format)
    except Failure as failure:
        print(f"error: {failure}", file=sys.stderr)
        return failure.exit_status
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        print(f"error: cannot write the output: {where}{error.strerror or error}; "
              "the results are untouched", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=os.environ.get("TMH_PROGRAM", "harness"))
    commands = parser.add_subparsers(dest="command", required=True)

    draw = commands.add_parser("plot", description="Write DIR/figures/ and DIR/report.html.")
    draw.add_argument("folder", metavar="DIR", type=Path, help="a run's folder")
    draw.add_argument("--backend", choices=BACKENDS, default=BACKENDS[0],
                      help="gnuplot also leaves scripts to edit (default: %(default)s)")
    draw.add_argument("--all-pages", action="store_true",
                      help=f"draw every page, even if there are more than {MAX_PAGES}")

    compare = commands.add_parser("compare", description="Show how run B differs from run A.")
    compare.add_argument("a", metavar="DIR_A", type=Path, help="the baseline run's folder")
    compare.add_argument("b", metavar="DIR_B", type=Path, help="the new run's folder")
    compare.add_argument("--threshold", metavar="PERCENT", type=_percent,
                         help="exit 1 if B is slower by more than this, or newly fails")
    compare.add_argument("--format", choices=list(FORMATS), default="text",
                         help="how to print the tables (default: %(default)s)")
    return parser


def _percent(text: str) -> float:
    try:
        value = float(text.removesuffix("%"))
    except ValueError:
        value = math.nan
    if not 0 <= value < 100:
        raise argparse.ArgumentTypeError(f"{text!r} is not a percentage under 100, such as 5 or 5%")
    return value
