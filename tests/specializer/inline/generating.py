"""Writes a random Java program in which calls, small objects, handlers and monitors meet."""

import random
import re

_CLASSES = """
class Cell {
  int a; long b; byte c; Cell next; Object tag;
  Cell(int a) { this.a = a; }
  Cell(int a, long b) { this(a); for (int i = 0; i < (a & 3); i++) this.b += b; }
  int get() { return a + c; }
  Cell bump(int n) { a += n; c = (byte) (a * 37); return this; }
  final synchronized int locked(int n) { return a / n; }
  final int safe(int n) { try { return a % n; } catch (ArithmeticException e) { b++; return 7; } }
  static int mix(Cell x, int n, Cell y) { y.a ^= n; return x == y ? x.a : x.get() - y.a; }
}
final class Tall extends Cell {
  private double d;
  Tall(int a) { super(a + 1); d = a * 0.5; }
  @Override int get() { return super.get() + (int) d; }
}
"""
_MAIN = """
  public static void main(String[] args) throws Exception {
    for (int number = 0; number < %d; number++) {
      Class<?>[] types = {int.class, int.class, Cell.class};
      var method = Generated.class.getDeclaredMethod("m" + number, types);
      for (int x = -2; x < 4; x++) {
        Cell cell = x == 3 ? null : x %% 2 == 0 ? new Cell(x) : new Tall(x);
        try { System.out.print(method.invoke(null, x, x * x %% 3, cell)); }
        catch (java.lang.reflect.InvocationTargetException e) {
          System.out.print(e.getCause().getClass());
        }
        System.out.println(" " + state + " " + (cell == null ? 0 : cell.a + cell.b));
      }
    }
  }
"""
# In these, each upper-case word stands for something random.
_EXPRESSIONS = (
    *("(INT + INT)", "(INT * INT)", "(INT / INT)", "(INT >> INT)", "(int) (3L * INT + CELL.b)"),
    *("(TEST ? INT : INT)", "(VAR += INT)", "VAR++", "table[INT & 7]", "(state = state * 3 + INT)"),
    *("CELL.a", "CELL.get()", "CELL.locked(INT)", "CELL.safe(INT)", "Cell.mix(CELL, INT, CELL)"),
    *("CALL",) * 4,
)
_TESTS = ("INT < INT", "INT == INT", "CELL instanceof Tall", "CELL == CELL", "isOdd(INT)")
_NEW = ("new Cell(INT)", "new Cell(INT, INT)", "((Cell) new Tall(INT))")
_STATEMENTS = (
    *("VAR = INT;", "state ^= INT;", "CELL.a = INT;", "CELL.bump(INT);", "REF.tag = INT;"),
    *("if (TEST) BLOCK else BLOCK", "if (TEST) return INT;", "if (TEST) REF = CELL;"),
    *("REF.next = CELL;", "synchronized (CELL) BLOCK", "try BLOCK finally { state++; }"),
    *("try BLOCK catch (ArithmeticException ID) BLOCK", "for (int ID = 0; ID < 2; ID++) BLOCK"),
    *(
        "try BLOCK catch (RuntimeException ID) BLOCK",
        "switch (INT) { case 0: BLOCK case 9: BLOCK }",
    ),
)


def generate(seed, methods):
    writer = _Writer(random.Random(seed))
    return (
        "public class Generated {\n  static int state; static int[] table = {3, 0, -5, 1, 8, 2, 9};"
        "\n  static boolean isOdd(int n) { return (n & 1) != 0; }\n"
        + "\n".join(map(writer.method, range(methods)))
        + _MAIN % methods
        + "}"
        + _CLASSES
    )


class _Writer:
    def __init__(self, source):
        self._random = source
        self._names = 0

    def method(self, number):
        self._number, self._cells = number, ["cell"]
        modifier = "synchronized " * (self._random.random() < 0.15)
        header = f"  static {modifier}int m{number}(int x, int y, Cell cell)"
        return f"{header} {{ {self._block(self._random.randint(0, 2))} return {self._int(2)}; }}"

    def _fresh(self):
        self._names += 1
        return f"v{self._names}"

    def _fill(self, templates, depth):
        template, name = self._random.choice(templates), self._fresh()
        makers = {
            "INT": lambda: self._int(depth),
            "TEST": lambda: self._fill(_TESTS, depth),
            "CELL": lambda: self._cell(depth),
            "BLOCK": lambda: self._block(depth),
            "CALL": lambda: self._call(depth),
            "REF": lambda: self._random.choice(self._cells),
            "VAR": lambda: self._random.choice("xy"),
            "ID": lambda: name,
        }
        return re.sub(r"\b[A-Z]{2,}\b", lambda word: makers[word[0]](), template)

    def _int(self, depth):
        if depth <= 0 or self._random.random() < 0.25:
            return self._random.choice(["x", "y", "x", "y", "0", "1", "2", "(-3)", "40000"])
        return self._fill(_EXPRESSIONS, depth - 1)

    def _call(self, depth):
        # Calls go to the first few methods only, which keeps the running time short.
        if not self._number:
            return "x"
        callee = self._random.randrange(min(self._number, 12))
        return self._fill([f"m{callee}(INT, INT, CELL)"], depth)

    def _cell(self, depth):
        if depth <= 0 or self._random.random() < 0.7:
            return self._random.choice(self._cells)
        return self._fill([*_NEW, "CELL.bump(INT)", "(TEST ? CELL : CELL)"], depth - 1)

    def _block(self, depth):
        outer, parts = list(self._cells), []
        if self._random.random() < 0.5:
            name = self._fresh()
            parts.append(f"Cell {name} = {self._fill(_NEW, 1)};")
            self._cells += [name, name]
        simple = [each for each in _STATEMENTS if depth > 0 or "BLOCK" not in each]
        for _ in range(self._random.randint(1, 2)):
            template = self._random.choice(simple)
            parts.append(self._fill([template], depth - 1 if "BLOCK" in template else 2))
        self._cells = outer
        return "{ " + " ".join(parts) + " }"
