// specialize: c2 loads
/** The first iteration is peeled off, so that the others reuse its row. */
class Invariant {
  static int sum(int[][] rows, int n) {
    int sum = 0;
    for (int j = 0; j < n; j++) sum += rows[1][j];
    return sum;
  }

  static void run() {
    int[][] rows = {{}, {1, 2, 3, 4}};
    Case.heat(i -> sum(rows, 4));
  }
}
