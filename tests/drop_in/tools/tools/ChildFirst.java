package tools;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Set;
import post.Counter;
import post.Round;
import post.Tariff;

/** Runs a plug-in whose loader has its own copies of two of the classes that the guards test. */
public class ChildFirst extends URLClassLoader {
  private static final String PLUGIN = "tools.ChildFirst$Plugin";
  private static final Set<String> OWN =
      Set.of(PLUGIN, "post.Tariff$Parcel", "post.Tariff$Freight");

  public static class Plugin implements Runnable {
    public void run() {
      System.out.println("plugin parcel: " + Round.over(6, new Tariff.Parcel()));
      System.out.println("plugin freight: " + Round.over(6, new Tariff.Freight()));
      // This call links only for as long as the host has not loaded a Freight of its own.
      System.out.println("plugin accepted: " + Counter.accepts(new Tariff.Freight()));
    }
  }

  ChildFirst(URL... path) {
    super(path, ChildFirst.class.getClassLoader());
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!OWN.contains(name)) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded == null ? findClass(name) : loaded;
  }

  /** The argument is the jar with the plug-in's copies. */
  public static void main(String[] args) throws Exception {
    System.out.println("host parcel: " + Round.over(6, new Tariff.Parcel()));
    URL tools = ChildFirst.class.getProtectionDomain().getCodeSource().getLocation();
    try (var loader = new ChildFirst(Path.of(args[0]).toUri().toURL(), tools)) {
      ((Runnable) loader.loadClass(PLUGIN).getConstructor().newInstance()).run();
      Tariff freight =
          (Tariff) loader.loadClass("post.Tariff$Freight").getConstructor().newInstance();
      long sum = Round.over(6000, new Tariff.Letter(), new Tariff.Parcel(), freight);
      System.out.println("host mixed: " + (sum + Round.declarations(new Counter())));
    }
  }
}
