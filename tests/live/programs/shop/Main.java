package shop;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.StandardProtocolFamily;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** Answers each line of its input with one line, until the input ends. */
public class Main {
  private static final Till TILL = new Till();

  public static void main(String[] arguments) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      System.out.println(obey(line));
    }
  }

  private static Object obey(String line) throws IOException {
    return switch (line) {
      case "work" -> TILL.total();
      case "keep working" -> keepWorking();
      case "offset" -> Till.offset();
      case "load extras" -> Extras.load();
      case "threads" -> threads();
      case "prefer IPv4" -> hasIpv6DespiteSetting();
      default -> throw new IllegalArgumentException(line);
    };
  }

  private static boolean keepWorking() {
    Thread worker =
        new Thread(
            () -> {
              while (TILL.total() > 0) {
                LockSupport.parkNanos(2_000_000);
              }
            });
    worker.setDaemon(true);
    worker.start();
    return true;
  }

  private static String threads() {
    return Arrays.toString(
        Thread.getAllStackTraces().keySet().stream()
            .map(t -> t.getName() + "/" + groupOf(t) + "/" + (t.isDaemon() ? "daemon" : "user"))
            .sorted()
            .toArray());
  }

  private static String groupOf(Thread thread) {
    ThreadGroup group = thread.getThreadGroup();
    return group == null ? "system" : group.getName();
  }

  /** The JDK reads the setting once, when its network library loads. Nothing is bound here. */
  private static boolean hasIpv6DespiteSetting() throws IOException {
    System.setProperty("java.net.preferIPv4Stack", "true");
    try {
      SocketChannel.open(StandardProtocolFamily.INET6).close();
      return true;
    } catch (UnsupportedOperationException absent) {
      return false;
    }
  }
}
