"""A fault in the field leaves a trace."""

import pytest

from tests.support.books import paper
from xlsolver import log, read_case, solve
from xlsolver.cli import commands, main


@pytest.fixture
def faulty(monkeypatch):
    monkeypatch.setattr(commands, "read", lambda *_: 1 / 0)
    return str(paper().save())


def test_a_run_logs_its_versions_and_timings(log_file):
    assert main(["solve", str(paper().save())]) == 0
    text = log_file.read_text("utf-8")
    for part in ("xlsolver solve with xlsolver ", "pulp 3.", "Python 3.", "Solving took"):
        assert part in text


def test_a_fault_is_logged_and_the_message_says_where(faulty, log_file, capsys):
    assert main(["check", faulty]) == 1
    message = capsys.readouterr().err
    assert "xlsolver.log in your home folder" in message and "Traceback" not in message
    assert "Traceback" in log_file.read_text("utf-8")


@pytest.mark.parametrize("position", [0, 2])
def test_debug_shows_the_traceback(faulty, capsys, position):
    arguments = ["check", faulty]
    arguments.insert(position, "--debug")
    assert main(arguments) == 1 and "Traceback" in capsys.readouterr().err


def test_the_log_stays_small(log_file, monkeypatch):
    monkeypatch.setattr(log, "MAX_BYTES", 1_000)
    for _ in range(50):
        with log.kept("A run"):
            pass
    sizes = [path.stat().st_size for path in log_file.parent.glob(f"{log_file.stem}*")]
    assert len(sizes) == 2 and max(sizes) < 1_300


def test_a_log_that_cannot_be_written_is_not_pointed_at(faulty, monkeypatch, capsys):
    monkeypatch.setenv(log.PATH_VARIABLE, f"{faulty}/under a file.log")
    assert main(["check", faulty]) == 1
    message = capsys.readouterr().err
    assert "this message" in message and "Traceback" not in message


def test_the_python_api_writes_no_log(log_file):
    solve(read_case(paper().save()))
    assert not log_file.exists()
