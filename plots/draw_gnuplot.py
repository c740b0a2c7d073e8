"""Draws a page with gnuplot, by way of a script and a data file that users may edit."""
from __future__ import annotations

import functools
import hashlib
import re
import shutil
import subprocess
from pathlib import Path
from typing import Iterator

from . import layout
from .errors import Failure
from .layout import Frame, Page
from .model import Axis, Panel, Series
from .styles import DASHES, MARKERS, Style
from .text import slug

FONT = f"{layout.FONT},{layout.FONT_SIZE}"


def draw(page: Page, folder: Path) -> list[str]:
    """Write the page's script and data, and from them its PDF, SVG and PNG; return warnings."""
    for extension, lines in (("dat", _data(page)), ("gp", _script(page))):
        (folder / f"{page.name}.{extension}").write_text("\n".join(lines) + "\n", encoding="utf-8")
    result = subprocess.run(["gnuplot", "--default-settings", f"{page.name}.gp"], cwd=folder,
                            stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                            errors="replace", check=False)
    if result.returncode != 0:
        raise Failure(f"gnuplot failed on {page.name}.gp (status {result.returncode}); it needs "
                      "the cairo terminals, as in the Debian package gnuplot-nox:\n"
                      + result.stderr.strip()[-1000:])
    return [f"gnuplot: {line.strip()}" for line in result.stderr.splitlines() if line.strip()]


def quote(text: str) -> str:
    """A string in which nothing is a command, a macro or the end of the string."""
    text = "".join(char if char.isascii() or _has_font(char) else ascii(char)[1:-1]
                   for char in text)
    # The svg terminal takes "&#x" for markup, unless a zero-width space splits it.
    text = text.replace("&#", "&\u200b#")
    return '"' + re.sub(r"""["'`\\@#{}]""", lambda match: f"\\{ord(match[0]):04o}", text) + '"'


@functools.lru_cache(maxsize=None)
def _has_font(char: str) -> bool:
    """For a character in no font, the cairo terminals draw a box that blots out the page."""
    if not shutil.which("fc-list"):
        return True
    query = ["fc-list", "--quiet", f":charset={ord(char):x}"]
    return subprocess.run(query, check=False).returncode == 0


def _block_name(panel: Panel, series: Series) -> str:
    """Not a position, so that an edited script never mislabels a run that has since grown."""
    identity = repr((panel.title, panel.subtitle, panel.y.label, series.name))
    return f"{hashlib.sha256(identity.encode()).hexdigest()[:10]}-{slug(series.name)}"


def _data(page: Page) -> Iterator[str]:
    yield f"# {page.title}"
    yield "# One block for each series; the script selects it by the name in its first line."
    blocks = [(frame.panel, series) for frame in page.frames for series in frame.panel.series]
    for panel, series in blocks:
        yield f"# {_block_name(panel, series)}"
        yield f"# series {series.name} | {panel.title} | {panel.y.label}"
        yield "# x median low high trials"
        for x, y in series.points:
            yield (f"{x:.6g} {y.median:.9g} {y.low:.9g} {y.high:.9g} {y.trials}" if y
                   else f"{x:.6g} NaN NaN NaN 0")
        yield "\n"


def _script(page: Page) -> Iterator[str]:
    yield f"# Redraw in this folder with: gnuplot {page.name}.gp"
    yield "set encoding utf8"
    yield f'data = "{page.name}.dat"'
    styles = list(dict.fromkeys(
        series.style for frame in page.frames for series in frame.panel.series))
    for number, style in enumerate(styles, 1):
        yield f"set style line {number} {_line_style(style)}"
    yield 'do for [extension in "pdf svg png"] {'
    yield from (f"    {line}" if line else "" for line in _drawing(page, styles))
    yield "}"


def _line_style(style: Style) -> str:
    dashes = DASHES[style.dash]
    pattern = f"({','.join(f'{2 * length:g}' for length in dashes)})" if dashes else "solid"
    return (f'linecolor rgb "{style.rgb}" linewidth 1.1 dashtype {pattern} '
            f"pointtype {MARKERS.index(style.marker) + 1}")


def _drawing(page: Page, styles: list[Style]) -> Iterator[str]:
    yield from _terminals(page)
    yield f'set output "{page.name}.".extension'
    yield "set multiplot"
    yield "unset key"
    yield "set border linewidth 0.6"
    yield "set tics out nomirror scale 0.5"
    yield "unset mxtics; unset mytics"
    yield f'set grid ytics back linetype 1 linecolor rgb "{layout.GRID}" linewidth 0.4'
    yield f"set style fill solid {layout.BAR_OPACITY} noborder"
    yield from _titles_and_legend(page, styles)
    for frame in page.frames:
        yield ""
        yield from _panel_settings(page, frame)
        clauses = []
        for series in frame.panel.series:
            clauses += _plot_clauses(frame.panel, series, styles.index(series.style) + 1)
        yield "plot " + ", \\\n         ".join(clauses)
        yield "unset label; unset arrow; unset object; unset logscale"
    yield "unset multiplot"
    yield "unset output"


def _terminals(page: Page) -> Iterator[str]:
    """Each terminal has its own idea of a point; these factors make the three look alike."""
    def pixels(dpi: int) -> str:
        return f"size {page.width * dpi:.0f},{page.height * dpi:.0f}"

    zoom = layout.PNG_DPI / 72
    terminals = {
        "pdf": (f"pdfcairo size {page.width:.2f}in,{page.height:.2f}in fontscale 0.75 "
                "linewidth 2 dashlength 1.7", 0.72),
        "svg": (f'svg {pixels(96)} dynamic background "white" fontscale 1.33 linewidth 1.33', 0.9),
        "png": (f"pngcairo {pixels(layout.PNG_DPI)} fontscale {0.75 * zoom:.2f} "
                f"linewidth {zoom:.2f} dashlength {zoom:.2f}", 1.5),
    }
    for extension, (terminal, point_size) in terminals.items():
        yield (f'if (extension eq "{extension}") {{ set terminal {terminal} noenhanced '
               f'font "{FONT}"; set pointsize {point_size} }}')


def _titles_and_legend(page: Page, styles: list[Style]) -> Iterator[str]:
    def at(x: float, y: float) -> str:
        return f"screen {x / page.width:.4f},{y / page.height:.4f}"

    for text in page.texts:
        font = f' font "{layout.FONT} Bold,{layout.FONT_SIZE}"' if text.bold else ""
        yield f"set label {quote(text.text)} at {at(text.x, text.y)} {text.align}{font}"
    for x, y, series in page.keys:
        if series.bar_width:
            half = layout.KEY_BAR_POINTS / 144
            yield (f"set object rectangle from {at(x, y - half)} to "
                   f'{at(x + layout.KEY_LENGTH, y + half)} noclip fillcolor rgb '
                   f'"{series.style.rgb}" fillstyle solid {layout.BAR_OPACITY} noborder')
            continue
        style = f"linestyle {styles.index(series.style) + 1}"
        yield f"set arrow from {at(x, y)} to {at(x + layout.KEY_LENGTH, y)} nohead {style}"
        yield f'set label "" at {at(x + layout.KEY_LENGTH / 2, y)} point {style}'


def _panel_settings(page: Page, frame: Frame) -> Iterator[str]:
    panel = frame.panel
    yield (f"set lmargin at screen {frame.left / page.width:.4f}; "
           f"set rmargin at screen {(frame.left + frame.width) / page.width:.4f}")
    yield (f"set bmargin at screen {frame.bottom / page.height:.4f}; "
           f"set tmargin at screen {(frame.bottom + frame.height) / page.height:.4f}")
    slant = f"rotate by {frame.tick_angle} right" if frame.tick_angle else "norotate center"
    yield from _axis_settings("x", panel.x, slant)
    yield from _axis_settings("y", panel.y, "norotate")
    yield (f"set label {quote(panel.x.label)} at graph 0.5,{-0.29 / frame.height:.3f} center")
    yield (f"set label {quote(panel.y.label)} at graph {-0.52 / frame.width:.3f},0.5 center "
           "rotate by 90")
    for left, right in panel.shaded:
        yield (f"set object rectangle from first {left:.6g}, graph 0 to first {right:.6g}, graph 1 "
               f'behind fillcolor rgb "{layout.SHADE}" fillstyle solid 1 noborder')
    if panel.reference is not None and panel.reference <= panel.y.high:
        yield (f"set arrow from graph 0, first {panel.reference:.6g} to graph 1, first "
               f'{panel.reference:.6g} nohead front linecolor rgb "{layout.RULE}" linewidth 0.6')


def _axis_settings(name: str, axis: Axis, slant: str) -> Iterator[str]:
    yield f"set {name}range [{axis.low:.6e}:{axis.high:.6e}]"
    if axis.logarithmic:
        yield f"set logscale {name}"
    # A tick's label is a format string.
    ticks = (f"{quote(label.replace('%', '%%'))} {place:g}" for place, label in axis.ticks)
    yield f"set {name}tics {slant} ({', '.join(ticks)})"


def _plot_clauses(panel: Panel, series: Series, style: int) -> list[str]:
    block = f'data index "{_block_name(panel, series)}" using'
    if series.bar_width:
        clauses = [f"{block} 1:2:({0.9 * series.bar_width:.4g}) with boxes linestyle {style}"]
    else:
        clauses = [f"{block} 1:($2) with linespoints linestyle {style}"]
    if any(y.low < y.high for _, y in series.measured):
        colour = 'linecolor rgb "black"' if series.bar_width else f"linestyle {style}"
        cap = min(0.008, series.bar_width / 40) if series.bar_width else 0.008
        clauses.append(f"{block} 1:3:(0):($4-$3) with vectors heads size graph {cap:.2g},90 fixed "
                       f"{colour} dashtype solid linewidth {layout.whisker_weight(series)}")
    return clauses
