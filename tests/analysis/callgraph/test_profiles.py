"""What a profile adds to a graph, and the measurements that rest on it."""

import pytest

from jextant_analysis.callgraph import Algorithm
from jextant_analysis.callgraph.analysis import CallGraphs
from jextant_profiler.jxp import read_profiles
from tests.analysis.callgraph.support import owners, site_at, unexplained
from tests.support.jvm import javac
from tests.support.programs import train

HIDDEN = """
import java.io.*;
import java.lang.invoke.*;
import java.lang.reflect.*;

public class Main {
    public interface Job { void run(); }
    public static class Plugin implements Job { public void run() {} }
    public static class Unused implements Job { public void run() {} }
    public static class Given implements Job { public void run() {} }
    public static class Injected implements Job { public void run() {} }
    public static class Passed implements Job { public void run() {} }
    public interface Store { Job find(Job key); }
    static class Saved implements Serializable {
        private Object readResolve() { return this; }
    }
    Job injected;

    static String hide(String name) { return new StringBuilder(name).toString(); }
    public static void invoked(Job job) { job.run(); }
    public static void handled(Job job) { job.run(); }

    static void plugin() throws Exception {
        ((Job) Class.forName(hide("Main$Plugin")).getConstructor().newInstance()).run();
    }
    static void injection() throws Exception {
        Main main = new Main();
        Main.class.getDeclaredField(hide("injected")).set(main, new Injected());
        main.injected.run();
    }
    static void proxy() {
        Store store = (Store) Proxy.newProxyInstance(
            Main.class.getClassLoader(), new Class<?>[] {Store.class}, (p, m, given) -> given[0]);
        store.find(new Passed()).run();
    }
    public static void main(String[] args) throws Throwable {
        plugin();
        injection();
        proxy();
        Main.class.getMethod(hide("invoked"), Job.class).invoke(null, new Given());
        MethodType type = MethodType.methodType(void.class, Job.class);
        MethodHandles.lookup().findStatic(Main.class, hide("handled"), type).invoke(new Given());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(new Saved());
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }
}
"""

SHARES = """
public class Main {
    static class Shape { int area() { return 0; } int same() { return 1; } }
    static class Circle extends Shape { int area() { return 3; } }
    static class Square extends Shape { int area() { return 4; } }
    static class Part { int size() { return 1; } }
    static class Unbuilt extends Part { int size() { return 2; } }
    static class Unused { int never(Shape shape) { return shape.area(); } }

    public static void main(String[] args) {
        Shape[] shapes = {new Circle(), new Square()};
        Shape circle = new Circle(), either = args.length > 0 ? shapes[1] : circle;
        Part part = new Part();
        for (int i = 0; i < 10; i++) shapes[i % 2].same();
        for (int i = 0; i < 20; i++) part.size();
        for (int i = 0; i < 30; i++) circle.area();
        for (int i = 0; i < 15; i++) either.area();
        for (int i = 0; i < 25; i++) shapes[i % 2].area();
    }
}
"""


def trained(source, folder):
    classes = javac({"Main.java": source}, folder / "classes")
    return classes, train("Main", [classes], folder).profile


def test_a_profile_adds_what_reflection_reached(tmp_path):
    classes, profile = trained(HIDDEN, tmp_path)
    blind = CallGraphs([classes], "Main").result(Algorithm.VTA)
    assert {"invoked", "handled", "readResolve"} <= {each.name for each in blind.unreachable}
    assert site_at(blind, "plugin", "run").open
    assert owners(site_at(blind, "injection", "run")) == {"Main$Injected"}

    graphs = CallGraphs([classes], "Main", profiles=[profile])

    for algorithm in (Algorithm.ORTA, Algorithm.VTA, Algorithm.POINTS_TO):
        graph = graphs.result(algorithm)
        assert unexplained(graph, read_profiles([profile])) == []
        assert {each.class_name for each in graph.unreachable} == {"Main$Unused"}
    assert owners(site_at(graph, "plugin", "run")) == {"Main$Plugin"}
    assert site_at(graph, "plugin", "run").open, "another input may name another class"
    assert owners(site_at(graph, "invoked", "run")) == {"Main$Given"}
    assert owners(site_at(graph, "proxy", "find")) == {"$Proxy(Main$Store)"}
    assert owners(site_at(graph, "proxy", "run")) == {"Main$Passed"}


def test_monomorphic_means_one_target(tmp_path):
    classes, profile = trained(SHARES, tmp_path)

    graph = CallGraphs([classes], "Main", profiles=[profile]).result(Algorithm.VTA, compare=True)

    shares = {each.algorithm.value: (each.monomorphic, each.proven) for each in graph.measurements}
    expected = {"cha": 0.1, "rta": 0.3, "orta": 0.3, "dta": 0.3}
    assert shares == {name: pytest.approx((expected.get(name, 0.6),) * 2) for name in Algorithm}
    assert graph.observed == pytest.approx(0.75)
    size = graph.measurement.inputs
    assert (size.methods, size.methods_removed) == (len(graph.input_methods), 2) == (9, 2)
    assert (size.polymorphic_sites, size.resolved, size.eliminated) == (4, 2, 0)
    assert size.edges == sum(len(each.targets) for each in graph.sites)
    assert size.edges_removed == 1 + 2 + 1 + 1
    assert graph.measurement.program.methods == len(graph.methods)
