import java.io.PrintStream;
import java.util.Arrays;

/**
 * Runs a main class whose removed loads are checked and call these methods. After the program's own
 * output it prints a line for each count, and last the number of mismatches.
 *
 * <p>{@code LoadCounter MISMATCH MAIN ARGUMENT...}, where a mismatch's report begins with {@code
 * MISMATCH}.
 */
public final class LoadCounter {
  private static long repeated;
  private static long stored;
  private static long partial;
  private static long hoisted;
  private static long mismatches;

  public static void repeated() {
    repeated++;
  }

  public static void stored() {
    stored++;
  }

  public static void partial() {
    partial++;
  }

  public static void hoisted() {
    hoisted++;
  }

  public static void main(String[] args) throws Exception {
    System.setErr(
        new PrintStream(System.err, true) {
          @Override
          public synchronized void println(String line) {
            if (line == null || !line.startsWith(args[0]) || mismatches++ < 100) {
              super.println(line);
            }
          }
        });
    Object rest = Arrays.copyOfRange(args, 2, args.length);
    Class.forName(args[1]).getMethod("main", String[].class).invoke(null, rest);
    System.out.printf(
        "repeated %d%nstored %d%npartial %d%nhoisted %d%nmismatches %d%n",
        repeated, stored, partial, hoisted, mismatches);
  }
}
