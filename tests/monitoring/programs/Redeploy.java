import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;

/** Deploys a jar forty times, each time as a newer file. */
public class Redeploy {
  public static void main(String[] arguments) throws Exception {
    File jar = new File(arguments[0]);
    for (int i = 1; i <= 40; i++) {
      jar.setLastModified(i * 60_000L);
      try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toURI().toURL()})) {
        loader.loadClass("till.Service");
      }
    }
  }
}
