import os
import subprocess
import sys
from pathlib import Path

import pytest

from paneprobe.cli.output import echo_table


def list_sites(stdout):
    command = [sys.executable, "-m", "paneprobe", "site", "list"]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True, check=False)


def test_a_closed_pipe_leaves_the_exit_code_alone():
    reader, writer = os.pipe()
    os.close(reader)
    done = list_sites(writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs Linux")
def test_output_to_a_full_disk_is_a_message():
    with Path("/dev/full").open("w") as full:
        done = list_sites(full)
    assert done.returncode == 2
    assert done.stderr.startswith("Error: Cannot write the output")
    assert done.stderr.count("\n") == 1


def test_wide_letters_and_line_breaks_keep_the_columns(capsys):
    echo_table([("窓", "1"), ("a\nb", "2")])
    assert capsys.readouterr().out == "窓   1\na b  2\n"
