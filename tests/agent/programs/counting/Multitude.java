package counting;

import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;

/**
 * Shows ever new classes to a site and to reflection, and drops them. Prints the bytes of heap in
 * use after each of three batches, whose size is the argument.
 */
public class Multitude {
  public static class Member {}

  static int visit(Object receiver) {
    return receiver.hashCode();
  }

  public static void main(String[] arguments) throws Exception {
    byte[] bytes = Multitude.class.getResourceAsStream("Multitude$Member.class").readAllBytes();
    String text = new String(bytes, "ISO-8859-1");
    int size = Integer.parseInt(arguments[0]);
    for (int made = 1; made <= 3 * size; made++) {
      byte[] renamed = text.replace("Member", "%06d".formatted(made)).getBytes("ISO-8859-1");
      Class<?> type =
          arguments[1].equals("hidden")
              ? MethodHandles.lookup().defineHiddenClass(renamed, true).lookupClass()
              : new OneClassLoader().define(renamed);
      Object member = type.getConstructor().newInstance();
      for (int i = 0; i < 100; i++) {
        visit(member);
      }
      if (made % size == 0) {
        System.out.println(heapInUse());
      }
    }
  }

  /** The agent needs a moment to notice what has been collected. */
  static long heapInUse() throws InterruptedException {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 5; i++) {
      System.gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
      Thread.sleep(100);
    }
    return least;
  }

  static class OneClassLoader extends ClassLoader {
    Class<?> define(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }
  }
}
