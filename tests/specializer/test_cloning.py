"""Which methods are cloned by default, and which are versioned in place."""

from tests.support.programs import build, train

# Each method makes three calls on its shape, and then does this.
METHODS = {
    "plain": ("", "clone"),
    "computing": ("sum += Math.max(n, 1) + Integer.toString(n).length();", "clone"),
    "annotated": ("", "region"),
    "assigning": ("n++;", "region"),
    "logging": ('if (n < 0) LOG.info("");', "region"),
    "loggingByLambda": ("if (n < 0) Log.info();", "region"),
    "loggingDeep": ("if (n < 0) Log.first();", "region"),
    "recursive": ("if (n < 0) recursive(shape, n + 1);", "region"),
    "throughOverride": ("if (n < 0) String.valueOf(new Main());", "region"),
    "throughPlugIn": ("if (n < 0) hook.area();", "region"),
    "throughCallee": ("if (n < 0) callHook();", "region"),
    "throughListener": ('if (n < 0) EVENTS.firePropertyChange("", 0, 1);', "region"),
}
SOURCE = """import java.util.logging.Logger;
public class Main {
    static final Logger LOG = Logger.getLogger("");
    static final java.beans.PropertyChangeSupport EVENTS = new java.beans.PropertyChangeSupport("");
    static Shape hook;
    static class Log {
        static void info() { java.util.Optional.of("").ifPresent(LOG::info); }
        static void first() { second(); }
        static void second() { third(); }
        static void third() { fourth(); }
        static void fourth() { new Throwable().getStackTrace(); }
    }
    static void callHook() { hook.area(); }
    public String toString() { throughOverride(hook, -1); return ""; }
    METHODS
    public static void main(String[] args) {
        EVENTS.addPropertyChangeListener(event -> throughListener(hook, 0));
        Shape[] shapes = Shape.all();
        for (int i = 0; i < 3000; i++) { CALLS }
    }
}"""
METHOD = """{} static int {}(Shape shape, int n) {{
    int sum = shape.area() + shape.area() + shape.area(); {} return sum;
}}"""


def test_a_method_is_cloned_only_where_nothing_would_notice(tmp_path):
    methods = [
        METHOD.format("@Deprecated" * (name == "annotated"), name, text)
        for name, (text, _) in METHODS.items()
    ]
    calls = "".join(f"{name}(shapes[i % 3], i);" for name in METHODS)
    source = SOURCE.replace("METHODS", "\n".join(methods)).replace("CALLS", calls)
    result = train("Main", [build(source, tmp_path)], tmp_path).specialize(tmp_path / "out")
    kinds = {each.site.method.name: each.kind for each in result.rewrites}
    assert kinds == {name: kind for name, (_, kind) in METHODS.items()}
