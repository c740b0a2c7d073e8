"""Bash completion, against what the program lists. Only `make test-install` runs this file."""
import subprocess

import pytest

from support import HARNESS, ROOT, listed
from test_man_page import flags_by_command

# As bash calls it: $2 is what follows the last space, colon or equals sign.
COMPLETE = """. "$1"; COMP_LINE="harness $3"; COMP_POINT=${#COMP_LINE}
              _tmharness "$2" "${COMP_LINE##*[ :=]}"; printf '%s\\n' "${COMPREPLY[@]}" """


def completions(line, cwd):
    done = subprocess.run(["bash", "-c", COMPLETE, "bash", ROOT / "packaging/completion.bash",
                           HARNESS, line], cwd=cwd, capture_output=True, text=True, timeout=60)
    assert not done.stderr
    return set(done.stdout.splitlines()) - {""}


def names(kind):
    return {entry["name"] for entry in listed(kind)}


def test_commands_and_flags_complete(tmp_path):
    assert completions("", tmp_path) == set(flags_by_command()) | names("configs")
    for command, flags in flags_by_command().items():
        assert completions(f"{command} --", tmp_path) == flags | {"--help"}


def test_names_complete(tmp_path):
    assert completions("run --algo ", tmp_path) == names("algorithms")
    assert completions("check ", tmp_path) == names("algorithms")
    assert completions("quick --workload=", tmp_path) == names("workloads")
    assert completions("describe ", tmp_path) == names("algorithms") | names("workloads")
    assert completions("quick --machine ", tmp_path) == {
        path.stem for path in ROOT.glob("machines/*.yaml")}


@pytest.mark.parametrize("line, expected", [
    ("qui", {"quick", "quiet.yaml"}),
    ("run --dry-run qui", {"quick", "quiet.yaml"}),
    ("--vers", {"--version"}),
    ("help new", {"new-algo", "new-workload"}),
    ("list w", {"workloads"}),
    ("quick --engine ", {"native", "sim"}),
    ("quick --profile ", {"true", "false"}),
    ("quick --seed ", set()),
    ("plot --backend g", {"gnuplot"}),
    ("check tl2 --property op", {"opaque"}),
    ("check tl2 --property na", {"native-stress"}),
    ("run --algo tl2:cl", {"clock="}),
    ("run --algo tl2:spin=1us,clock=gv5", {"gv5"}),
    ("run --workload rbtree:keys=2,pu", {"2,put="}),
    ("exec --algo tl2,mut", {"tl2,mutex"}),
    ("exec --algo tl2 -- ./program --", set()),
    ("run --algo $(touch${IFS}made):", set()),
])
def test_a_word_completes(tmp_path, line, expected):
    for name in "quiet.yaml", "quiet.txt":
        (tmp_path / name).touch()
    assert completions(line, tmp_path) == expected
    assert not (tmp_path / "made").exists()
