"""The man page, against what the program says of itself."""
import functools
import re
import subprocess

from support import ROOT, harness

MAN_PAGE = ROOT / "packaging/tmharness.1"


@functools.cache
def flags_by_command():
    commands = re.findall(r"^  ([a-z-]+) ", harness("--help").stdout, re.MULTILINE)
    assert {"run", "plot", "doctor"} <= set(commands)
    return {command: set(re.findall(r"^  (--[a-z-]+)", harness(command, "--help").stdout,
                                    re.MULTILINE)) for command in commands}


def test_the_man_page_has_exactly_the_commands_and_flags_of_the_program():
    page = MAN_PAGE.read_text().replace(r"\-", "-")
    commands = page.split(".SH COMMANDS\n")[1].split("\n.SH ")[0].split(".SS ")[1:]
    assert {section.split()[0]: set(re.findall(r"^\.TP\n\.B[IR]? (--[a-z-]+)", section, re.M))
            for section in commands} == flags_by_command()


def test_the_man_page_formats_without_warnings():
    done = subprocess.run(["groff", "-man", "-ww", "-Tutf8", "-z", MAN_PAGE], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
