import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import conewalk
import pytest
from conewalk import _process

if sys.platform != "linux":
    pytest.skip("it reads /proc", allow_module_level=True)


def least(bound, **options):
    return conewalk.solve([1], [[-1]], [-bound], {"nonnegative": 1}, **options).objective


def idle_pid():
    return _process._idle[-1].child.pid


def has_ended(pid):
    for _ in range(500):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] == "Z":
                return True
        except OSError:
            return True
        time.sleep(0.02)
    return False


def test_one_process_serves_many_solves_and_bad_input():
    least(1)
    pid = idle_pid()
    with pytest.raises(conewalk.InputError):
        least(1, direction="none")
    assert (least(2), idle_pid()) == (pytest.approx(2), pid)


def test_a_crash_costs_one_solve(root):
    least(1)
    pid = idle_pid()
    with pytest.raises(conewalk.SolverError, match="killed"):
        conewalk.solve_file(
            root / "examples/spin-glass.dat-s", on_iteration=lambda _: os.kill(pid, signal.SIGKILL)
        )
    assert least(3) == pytest.approx(3)


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(least, range(1, 13))) == pytest.approx(range(1, 13))


def test_a_forked_child_has_a_solver_of_its_own():
    code = """import conewalk, os
least = lambda b: round(conewalk.solve([1], [[-1]], [-b], {"nonnegative": 1}).objective)
least(0)
first = 100 if os.fork() else 200
assert all(least(b) == b for b in range(first, first + 30))
assert first == 200 or os.wait()[1] == 0"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGKILL])
def test_a_busy_solver_ends_with_its_caller(root, blow):
    code = """import conewalk, sys
pid = lambda: next(iter(conewalk._process._living)).child.pid
conewalk.solve_file(sys.argv[1], direction="aho", on_iteration=lambda _: print(pid(), flush=True))"""
    command = [sys.executable, "-c", code, root / "examples/spin-glass.dat-s"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as caller:
        pid = int(caller.stdout.readline())
        caller.send_signal(blow)
        assert has_ended(pid)
        assert (b"KeyboardInterrupt" in caller.stderr.read()) == (blow == signal.SIGINT)
