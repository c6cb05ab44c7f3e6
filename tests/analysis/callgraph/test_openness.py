"""Where unknown objects and exceptions cannot get to, and where they can.

Each program runs with the classes in `Plugin`, and is analysed without them and without a profile.
So every call that met one of them must be open. A method calls `go` at most once.
"""

import pytest

from jextant_analysis.callgraph import Algorithm
from jextant_analysis.callgraph.analysis import CallGraphs
from jextant_profiler.jxp import read_profiles
from tests.analysis.callgraph.support import site_at
from tests.support.jvm import javac
from tests.support.programs import train

SOURCE = """
import java.util.concurrent.*;

class Shared {
    interface Job { void go(); }
    static class Known implements Job { public void go() {} }
    static class Box { Job job = new Known(); }
    static class Failure extends CompletionException {
        void go() {}
        public String getMessage() { go(); return ""; }
    }
    static Job injected;
    static RuntimeException kept;

    static void inject(Job job) { injected = job; }
    static Object load(String name) {
        try {
            return Class.forName(name).getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }
    static void fail() { ((Runnable) load("Plugin$Failing")).run(); }
    static void elsewhere(Runnable task) {
        try { task.run(); } catch (Failure failure) { failure.go(); }
    }
}

class Plugin {
    static class Odd extends Shared.Failure { void go() {} }
    static class Work implements Shared.Job { public void go() {} }
    static class Crate extends Shared.Box {}
    static class Failing implements Runnable {
        public void run() { Shared.inject(new Work()); throw new Odd(); }
    }
}

class Contained extends Shared {
    interface Step { void take() throws Exception; }
    interface Stage { void enter() throws Exception; }
    static class Maker {
        Step step() { return () -> {}; }
        Stage stage() { return (Stage) load("Contained$Named"); }
    }
    static class Unbuilt extends Maker {
        Step step() { return () -> neverRuns("Plugin$Work"); }
        Stage stage() { return new Named(); }
    }
    static class Named implements Stage {
        final Helper helper = new Helper();
        public void enter() throws Exception { helper.runsByName("Plugin$Work"); }
    }
    static class Helper {
        void runsByName(String name) throws Exception {
            ((Job) Class.forName(name).getDeclaredConstructor().newInstance()).go();
        }
    }

    static void neverRuns(String name) throws Exception {
        ((Job) Class.forName(name).getDeclaredConstructor().newInstance()).go();
    }
    static void ruledOut(Object given) { if (given instanceof Job job) job.go(); }
    static void fieldRuledOut(Object given) { if (given instanceof Box box) box.job.go(); }
    static void passesTheCast(Object given) { if (given instanceof Box box) box.job.go(); }
    static void setUnseen(Object given) { (given instanceof Job job ? job : injected).go(); }

    public static void main(String[] args) throws Exception {
        try {
            synchronized (Shared.class) { fail(); }
        } catch (RuntimeException e) {
            e.getMessage();
        }
        elsewhere(() -> { throw new Failure(); });
        new Box();
        ruledOut("text");
        fieldRuledOut("text");
        passesTheCast("text");
        passesTheCast(load("Plugin$Crate"));
        setUnseen("text");
        Maker maker = new Maker();
        maker.step().take();
        maker.stage().enter();
    }
}

class Kept extends Shared {
    public static void main(String[] args) {
        try { fail(); } catch (RuntimeException e) { kept = e; }
        elsewhere(() -> { throw kept; });
    }
}

class KeptByTheJdk extends Shared {
    public static void main(String[] args) {
        elsewhere(CompletableFuture.runAsync(Shared::fail)::join);
    }
}

class KeptAtLast extends Shared {
    public static void main(String[] args) throws Exception {
        Thread thread = new Thread() { public void run() { fail(); } };
        thread.setUncaughtExceptionHandler((t, e) -> kept = (RuntimeException) e);
        thread.start();
        thread.join();
        elsewhere(() -> { throw kept; });
    }
}
"""


def analyse(main, folder):
    """The graphs, and the methods in which `go` was called on a class of `Plugin`."""
    classes = javac({"Shared.java": SOURCE}, folder / "classes")
    profile = read_profiles([train(main, [classes], folder).profile])
    for file in classes.glob("Plugin*.class"):
        file.unlink()
    sites = [site for entry in profile.methods for site in entry.sites if site.site.callee == "go"]
    met = {s.site.method.name for s in sites if any("Plugin" in r.name for r in s.receivers)}
    return CallGraphs([classes], main), met


@pytest.fixture(scope="module")
def contained(tmp_path_factory):
    graphs, met = analyse("Contained", tmp_path_factory.mktemp("contained"))
    assert met == {"getMessage", "setUnseen", "runsByName"}
    return {each: graphs.result(each) for each in (Algorithm.VTA, Algorithm.POINTS_TO)}


def is_open(graphs, method):
    return {site_at(graph, method, "go").open for graph in graphs.values()}


def test_a_call_that_casts_rule_out_is_closed(contained):
    assert is_open(contained, "ruledOut") == is_open(contained, "fieldRuledOut") == {False}
    assert site_at(contained[Algorithm.POINTS_TO], "fieldRuledOut", "go").targets == ()


def test_any_other_call_with_no_target_is_open(contained):
    assert is_open(contained, "setUnseen") == {True}
    assert site_at(contained[Algorithm.POINTS_TO], "passesTheCast", "go").open


def test_no_unknown_object_arises_in_a_method_that_cannot_run(contained):
    assert not site_at(contained[Algorithm.VTA], "neverRuns", "go").open
    assert site_at(contained[Algorithm.VTA], "neverRuns", "newInstance").open


def test_a_method_can_run_if_an_unknown_object_may_lead_to_it(contained):
    assert site_at(contained[Algorithm.VTA], "runsByName", "go").open


def test_an_unknown_exception_that_is_only_printed_reaches_no_other_handler(contained):
    assert is_open(contained, "getMessage") == {True}
    assert is_open(contained, "elsewhere") == {False}


@pytest.mark.parametrize(
    "main",
    ["Kept", *(pytest.param(m, marks=pytest.mark.slow) for m in ("KeptByTheJdk", "KeptAtLast"))],
)
def test_an_unknown_exception_that_is_kept_may_reach_any_handler(main, tmp_path):
    graphs, met = analyse(main, tmp_path)

    assert "elsewhere" in met
    assert site_at(graphs.result(Algorithm.POINTS_TO), "elsewhere", "go").open
