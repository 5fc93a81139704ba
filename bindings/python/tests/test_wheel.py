"""What the wheel promises. `npm run test:wheel` and `npm run test:wine` run this where it is installed."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import urllib.request
from pathlib import Path
from urllib.parse import urljoin

import conewalk
import pytest

app = pytest.importorskip("conewalk_app", reason="the wheel is not installed")

COMMAND = shutil.which("conewalk", path=sysconfig.get_path("scripts"))
IS_WINDOWS = sys.platform == "win32"


def run(*words, **more):
    return subprocess.run(
        [COMMAND, *words], capture_output=True, encoding="utf-8", check=False, **more
    )


@pytest.fixture
def sample(root, tmp_path):
    folder = tmp_path / "Mes données (2)"
    folder.mkdir()
    return Path(shutil.copy(root / "test/fixtures/messy/baseline.dat-s", folder / "été 数.dat-s"))


def test_the_command_writes_every_kind_of_file_and_nothing_into_the_package(sample):
    def stamps():
        files = Path(app.__file__).parent.rglob("*")
        return {path: path.stat().st_mtime_ns for path in files if "__pycache__" not in path.parts}

    before = stamps()
    reports = [f"é.{ending}" for ending in ("pdf", "html", "csv", "tex", "json")]
    # The second run replaces the files of the first.
    for _ in range(2):
        flags = [f"--report={name}" for name in reports]
        done = run("solve", sample.name, "--json", "--solution=é.sol", *flags, cwd=sample.parent)
        assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout)["objective"] == pytest.approx(12)
    assert sorted(os.listdir(sample.parent)) == sorted([sample.name, "é.sol", *reports])
    assert stamps() == before
    missing = run("solve", "où.dat-s")
    assert missing.returncode == 2 and missing.stderr.startswith("où.dat-s: ")


def test_matlab_is_told_of_a_command_that_needs_no_node():
    places = json.loads(run("bindings", "--json").stdout)
    assert Path(places["command"]).with_suffix("") == Path(COMMAND).with_suffix("")
    assert Path(places["asSedumi"], "sedumi.m").is_file()


def test_a_mat_file_in_hdf5_is_read(root, tmp_path):
    shutil.copy(root / "test/fixtures/lmi/version-7.3.mat", tmp_path / "data.mat")
    (tmp_path / "model.lmi").write_text("load data.mat\nvariable x\nminimize(x)\nx >= 1\n")
    assert conewalk.solve_file(tmp_path / "model.lmi").objective == pytest.approx(1)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_solver_loads_only_the_wheels_and_the_c_and_cpp_runtimes(sample):
    conewalk.solve_file(sample)
    maps = Path(f"/proc/{conewalk._process._idle[-1].child.pid}/maps").read_text()
    loaded = set(re.findall(r"(?m)r-xp [^/\n]*(/.*)$", maps))
    foreign = {Path(path).name for path in loaded if not path.startswith(sys.prefix)}
    runtime = r"(ld|libc|libm|libdl|librt|libpthread|libgcc_s|libstdc\+\+)[-.].*"
    assert [name for name in foreign if not re.fullmatch(runtime, name)] == []
    assert any("openblas" in path for path in loaded)


def test_the_window_opens_and_takes_a_watched_run(sample, tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("CONEWALK_HOME", str(tmp_path))
    with subprocess.Popen([*app.command(), "ui", "--no-open"], stdout=subprocess.PIPE) as window:
        try:
            address = window.stdout.readline().decode().strip()
            browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            page = browser.open(address).read().decode()
            script = re.search(r'<script[^>]* src="([^"]+)"', page)[1]
            assert browser.open(urljoin(address, script)).status == 200
            assert conewalk.solve_file(sample, watch=True).objective == pytest.approx(12)
            assert capfd.readouterr().err == f"Watch at {address}\n"
        finally:
            window.kill()


def after_ctrl_c(*words):
    """Presses Ctrl-C, in a console of its own, when the program has printed its first line."""
    press = "os.kill(0, signal.CTRL_C_EVENT)" if IS_WINDOWS else "os.killpg(0, signal.SIGINT)"
    code = f"""import os, signal, subprocess, sys
signal.signal(signal.SIGINT, lambda *_: None)
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE)
child.stdout.readline()
{press}
sys.stdout.buffer.write(child.stdout.read())
print(child.wait())"""
    apart = (
        {"creationflags": subprocess.CREATE_NO_WINDOW}
        if IS_WINDOWS
        else {"start_new_session": True}
    )
    done = subprocess.run(
        [sys.executable, "-c", code, *words], capture_output=True, check=False, timeout=120, **apart
    )
    return done.stdout.decode().split()


def test_ctrl_c_stops_the_command_which_still_saves(root, tmp_path):
    saved = tmp_path / "best.sol"
    slow = [root / "examples/spin-glass.dat-s", "--precision=quad-double"]
    printed = after_ctrl_c(COMMAND, "solve", *slow, "--solution", saved)
    assert printed[-1] == "130" and saved.stat().st_size > 0


def test_ctrl_c_stops_a_solve_in_python_and_the_next_one_works(root, sample):
    code = """import conewalk, sys, threading, time
conewalk.solve_file(sys.argv[2])
threading.Timer(0.5, print, ["solving"], {"flush": True}).start()
child = conewalk._process._idle[-1].child
try:
    conewalk.solve_file(sys.argv[1], precision="quad-double", direction="aho")
except KeyboardInterrupt:
    print(child.poll() is not None, conewalk.solve_file(sys.argv[2]).status)"""
    slow = root / "examples/spin-glass.dat-s"
    assert after_ctrl_c(sys.executable, "-c", code, slow, sample) == ["True", "solved", "0"]


@pytest.mark.skipif(not IS_WINDOWS, reason="only Windows locks open files")
def test_a_file_that_another_program_holds_is_refused_before_the_work_and_kept(sample):
    held = sample.with_name("open.csv")
    held.write_text("mine")
    with held.open():
        done = run("solve", sample, "--report", held)
    assert (done.returncode, done.stdout, held.read_text()) == (2, "", "mine")
    assert "another program" in done.stderr


@pytest.mark.skipif(not IS_WINDOWS, reason="other shells do this themselves")
def test_patterns_are_expanded(sample):
    assert (
        json.loads(run("solve", "*.dat-s", "--json", cwd=sample.parent).stdout)["status"]
        == "solved"
    )
