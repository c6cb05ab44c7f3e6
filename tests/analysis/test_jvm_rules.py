"""The analyses link and initialize classes as a real JVM does."""

import jextant
from jextant_bytecode.classpath import open_class_path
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
