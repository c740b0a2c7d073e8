"""A table, and its forms as plain text, Markdown and LaTeX."""
from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Callable, Iterator, NamedTuple

LATEX_ROWS = 45  # a tabular cannot break across pages
LATEX_ESCAPES = str.maketrans({
    **{char: "\\" + char for char in "#$%&_{}"}, **{char: f"{{{char}}}" for char in "[]*-"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}", '"': r"\texttt{\char34}", "†": r"\dag{}", "–": "--",
})


class Column(NamedTuple):
    title: str
    numeric: bool = True


class Entry(NamedTuple):
    text: str
    value: float | None = None  # what a numeric column is sorted by


MISSING = Entry("–")


@dataclass
class Table:
    title: str
    columns: list[Column]
    rows: list[list[Entry]]
    note: str = ""

    def first_columns(self, count: int) -> Table:
        return Table(self.title, self.columns[:count], [row[:count] for row in self.rows])

    def grid(self, escape: Callable[[str], str]) -> list[list[str]]:
        """The heading and the rows, padded so that the columns line up."""
        lines = [[escape(column.title) for column in self.columns],
                 *([escape(entry.text) for entry in row] for row in self.rows)]
        widths = [max(map(len, texts)) for texts in zip(*lines)]
        return [[text.rjust(width) if column.numeric else text.ljust(width)
                 for text, width, column in zip(line, widths, self.columns)] for line in lines]


def as_text(tables: list[Table], notes: list[str]) -> str:
    blocks = ["\n".join([table.title, *("  " + "  ".join(line).rstrip()
                                        for line in table.grid(str))]) for table in tables]
    return "\n\n".join([*blocks, "\n".join(notes)]) + "\n"


def as_markdown(tables: list[Table], notes: list[str]) -> str:
    blocks = []
    for table in tables:
        heading, *rows = table.grid(_escape_markdown)
        rule = ["-" * (len(title) - 1) + (":" if column.numeric else "-")
                for title, column in zip(heading, table.columns)]
        blocks += [f"### {_escape_markdown(table.title)}",
                   "\n".join(f"| {' | '.join(line)} |" for line in [heading, rule, *rows])]
    return "\n\n".join([*blocks, *map(_escape_markdown, notes)]) + "\n"


def _escape_markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~#]", r"\\\g<0>", text)


def as_latex(tables: list[Table], notes: list[str]) -> str:
    """A fragment for \\input that needs no package."""
    blocks = [block for table in tables for block in _tabulars(table)]
    return "\n\n".join([*blocks, *map(_escape_latex, notes)]) + "\n"


def _tabulars(table: Table) -> Iterator[str]:
    heading, *rows = (" & ".join(line) + r" \\" for line in table.grid(_escape_latex))
    alignment = "".join("r" if column.numeric else "l" for column in table.columns)
    for start in range(0, len(rows), LATEX_ROWS):
        yield "\n".join([
            r"\begin{center}\footnotesize\setlength{\tabcolsep}{3pt}",
            rf"\textbf{{{_escape_latex(table.title)}}}\\*[2pt]",
            rf"\begin{{tabular}}{{{alignment}}}", r"\hline", heading, r"\hline",
            *rows[start:start + LATEX_ROWS], r"\hline", r"\end{tabular}", r"\end{center}"])


def _escape_latex(text: str) -> str:
    return text.translate(LATEX_ESCAPES)


FORMATS = {"text": as_text, "markdown": as_markdown, "latex": as_latex}
