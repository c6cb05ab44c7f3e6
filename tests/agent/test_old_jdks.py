"""The agent on JDK 8 and 11, which the rest of jextant does not run on."""

import os
from pathlib import Path

import pytest

from tests.agent.support import counts, run_profiled, site
from tests.support.jvm import javac

HOMES = [home for home in os.environ.get("JEXTANT_TEST_OLD_JDKS", "").split(os.pathsep) if home]

SOURCE = """
import java.util.function.IntUnaryOperator;

public class Old {
  static class Twice implements IntUnaryOperator {
    public int applyAsInt(int value) {
      return 2 * value;
    }
  }

  public static void main(String[] arguments) {
    IntUnaryOperator[] steps = {new Twice(), value -> value + 1};
    int value = 0;
    for (int i = 0; i < 4_000_000; i++) {
      value = steps[i % 2].applyAsInt(value);
    }
    System.out.println(value);
  }
}
"""


@pytest.mark.skipif(not HOMES, reason="JEXTANT_TEST_OLD_JDKS names no JDK")
@pytest.mark.parametrize("home", HOMES)
@pytest.mark.parametrize(("mode", "error"), [("exact", 0), ("sampled", 0.1)])
def test_receivers_are_counted(tmp_path, home, mode, error):
    classes = javac({"Old.java": SOURCE}, tmp_path / "classes", release=8)
    outcome = run_profiled(tmp_path, Path(home), "-cp", classes, "Old", mode=mode)

    assert (outcome.stdout, outcome.stderr) == ("-1\n", "")
    expected = {"Old$Twice": 2_000_000, "Old$$Lambda$main#1": 2_000_000}
    found = counts(site(outcome.profile, "Old.main", "applyAsInt"))
    assert found == pytest.approx(expected, rel=error)
