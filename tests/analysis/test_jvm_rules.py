"""The analyses link and initialize classes as a real JVM does."""

from dataclasses import replace

import jextant
from jextant_bytecode import bridge
from jextant_bytecode.classpath import open_class_path
from jextant_bytecode.ir.body import MethodBody
from jextant_bytecode.ir.instructions import Invoke
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.initialization import initialized_with
from tests.support.jvm import javac, run_java

INITIALIZERS = """
interface Top { int N = Main.log("Top"); default void top() {} }
interface Plain extends Top { int N = Main.log("Plain"); }
interface Zed { int N = Main.log("Zed"); default void zed() {} }
interface Alpha extends Plain { int N = Main.log("Alpha"); default void alpha() {} }
interface Beta { int N = Main.log("Beta"); default void beta() {} }
class Base implements Zed { static int n = Main.log("Base"); }
class Leaf extends Base implements Beta, Alpha { static int n = Main.log("Leaf"); }
public class Main {
  static int log(String name) { System.out.println(name); return 0; }
  public static void main(String[] args) { new Leaf(); }
}"""

ROWS = """
interface Fresh { int N = Main.separate(); default void fresh() {} }
interface Shared { int N = Main.share(); default void shared() {} }
class Both implements Fresh, Shared {}
public class Main {
  static int[][] rows = new int[2][1];
  static int separate() { rows[0] = new int[1]; return 0; }
  static int share() { rows[0] = rows[1]; return 0; }
  public static void main(String[] args) {
    new Both();
    for (int i = 0; i < 2; i++) rows[i][0] = i;
    System.out.println(rows[0][0]);
  }
}"""

SUPER_CALL = """
public class Main {
  static class Top { private void set(int[] a, int i) { a[i] = i; } }
  static class Middle extends Top { void set(int[] a, int i) { a[0] = i; } }
  static class Leaf extends Middle { void call(int[] a, int i) { super.set(a, i); } }
  public static void main(String[] args) {
    int[] a = new int[2];
    Leaf leaf = new Leaf();
    for (int i = 0; i < 2; i++) leaf.call(a, i);
    System.out.println(a[0]);
  }
}"""

NUMBER = """
public class Main {
  public static class Part { public void run() {} }
  static class Amount extends Number {
    public Part part;
    public int intValue() { return 0; }
    public long longValue() { return 0; }
    public float floatValue() { return 0; }
    public double doubleValue() { return 0; }
  }
  public static void main(String[] args) {
    Amount amount = new Amount();
    amount.part = new Part();
    amount.part.run();
  }
}"""


def test_interfaces_are_initialized_in_the_order_of_their_declaration(tmp_path):
    folder = javac({"Main.java": INITIALIZERS}, tmp_path / "classes")
    with open_class_path([folder]) as classes:
        order = initialized_with(Hierarchy(classes), "Leaf")
    assert order == ["java/lang/Object", *run_java("-cp", folder, "Main").stdout.split()]


def test_a_loop_sees_what_the_last_initializer_stored(tmp_path):
    folder = javac({"Main.java": ROWS}, tmp_path / "classes")
    assert run_java("-cp", folder, "Main").stdout.split() == ["1"]
    (loop,) = jextant.loops(folder, main="Main", db=None).loops
    assert loop.finding == "sequential"


def test_a_super_call_starts_at_the_direct_superclass_even_if_it_names_a_private_method(tmp_path):
    folder = javac({"Main.java": SUPER_CALL}, tmp_path / "classes")
    with open_class_path([folder]) as classes:
        method = classes["Main$Leaf"].methods["call", "([II)V"]
        code = classes.code(method)
        items = (replace(x, owner="Main$Top") if isinstance(x, Invoke) else x for x in code.items)
        body = MethodBody(0, "call", "([II)V", replace(code, items=tuple(items)))
        edit, join = bridge.ClassEdit(methods=(body,)), Hierarchy(classes).common_supertype
        content = bridge.encode(classes.read("Main$Leaf"), edit, join)
    (folder / "Main$Leaf.class").write_bytes(content)
    assert run_java("-cp", folder, "Main").stdout.split() == ["1"]
    (loop,) = jextant.loops(folder, main="Main", db=None).loops
    assert loop.finding == "sequential"


def test_the_constructor_of_number_lets_no_object_escape(tmp_path):
    (site,) = jextant.analyze(javac({"Main.java": NUMBER}, tmp_path / "classes"), db=None).sites
    assert (site.state, site.proof) == ("extant", "points-to")
