package till;

import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;

/** Obeys its arguments, and then each line of its input. It echoes a line when it is done. */
public class Service {
  private static final List<Rule> RULES =
      new ArrayList<>(List.of(new Rule.Half(), new Rule.Free(), new Rule.Full()));
  private static Tax tax = new Tax();

  public static void main(String[] arguments) throws Exception {
    Class.forName("till.Tax$Unused");
    for (String argument : arguments) {
      obey(argument);
    }
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      obey(line);
      System.out.println(line);
    }
  }

  private static void obey(String line) throws Exception {
    String[] words = line.split(" ", 2);
    switch (words[0]) {
      case "work" -> work(12_000);
      case "threads" -> workInThreads();
      case "staff" -> work(1, new Rule.Staff());
      case "hire" -> RULES.add(new Rule.Staff());
      case "null" -> priceNull();
      case "load" -> load(loader(words[1]));
      case "twin" -> RULES.add((Rule) make(twinLoader(), "till.Rule$Half"));
      case "visit" -> visit(words[1]);
      default -> throw new IllegalArgumentException(line);
    }
  }

  private static void work(int times) {
    work(times, RULES.toArray(new Rule[0]));
  }

  private static void work(int times, Rule... rules) {
    for (int i = 0; i < times; i++) {
      Till.price(rules[i % rules.length], Till.tax(tax, i));
    }
  }

  private static void workInThreads() throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    while (threads.size() < 4) {
      threads.add(new Thread(() -> work(3_000_000)));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private static void priceNull() {
    try {
      work(1, (Rule) null);
    } catch (NullPointerException expected) {
      // No call was made.
    }
  }

  private static void load(ClassLoader loader) throws Exception {
    RULES.add((Rule) make(loader, "extra.Coupon"));
    tax = (Tax) make(loader, "extra.Luxury");
    make(loader, "extra.Luxury$Heir");
    make(loader, "extra.Luxury$Unrelated");
  }

  /** Uses a plug-in for a while, and returns when its loader has been collected. */
  private static void visit(String jar) throws Exception {
    Reference<ClassLoader> gone = useOnce(jar);
    while (gone.get() != null) {
      System.gc();
      Thread.sleep(10);
    }
  }

  private static Reference<ClassLoader> useOnce(String jar) throws Exception {
    ClassLoader loader = loader(jar);
    load(loader);
    work(12_000);
    RULES.remove(RULES.size() - 1);
    tax = new Tax();
    return new WeakReference<>(loader);
  }

  private static ClassLoader loader(String jar) throws Exception {
    URL[] urls = {new File(jar).toURI().toURL()};
    return new URLClassLoader("plugins", urls, Service.class.getClassLoader());
  }

  /** Defines one class of the service again. */
  private static ClassLoader twinLoader() {
    URL[] urls = {Service.class.getProtectionDomain().getCodeSource().getLocation()};
    return new URLClassLoader("twins", urls, Service.class.getClassLoader()) {
      @Override
      public Class<?> loadClass(String name) throws ClassNotFoundException {
        return name.equals("till.Rule$Half") ? findClass(name) : super.loadClass(name);
      }
    };
  }

  private static Object make(ClassLoader loader, String name) throws Exception {
    return loader.loadClass(name).getConstructor().newInstance();
  }
}
