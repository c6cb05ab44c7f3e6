import sys

import pytest

from benchmarks.harness.processes import BenchmarkError, run, run_isolated


def test_peak_memory_covers_what_the_command_touched():
    size = 300 * 2**20
    finished = run([sys.executable, "-c", f"print(len(b'x' * {size}))"])
    assert finished.output == f"{size}\n"
    assert finished.cost.peak_bytes >= size


def test_a_command_that_hangs_is_ended():
    with pytest.raises(BenchmarkError, match=r"took more than 0\.2 s"):
        run([sys.executable, "-c", "import signal; signal.pause()"], time_limit=0.2)


def test_a_missing_command_is_named(tmp_path):
    with pytest.raises(BenchmarkError, match="absent: cannot be run"):
        run([tmp_path / "absent"])


def test_an_isolated_command_s_peak_memory_leaves_out_its_parent():
    ballast = b"x" * 300_000_000
    finished = run_isolated([sys.executable, "-c", "print(len(b'x' * 100_000_000))"])
    assert finished.output == "100000000\n"
    assert 100_000_000 < finished.cost.peak_bytes < len(ballast)
