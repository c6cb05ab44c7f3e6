import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;

/** Loads the class path's library, and then runs Main from two jars that have their own. */
public class ChildFirst extends URLClassLoader {
  ChildFirst(URL... jars) {
    super(jars);
  }

  @Override
  public Class<?> loadClass(String name) throws ClassNotFoundException {
    return name.startsWith("java.") ? super.loadClass(name) : findClass(name);
  }

  public static void main(String[] jars) throws Exception {
    Class.forName("Library");
    new ChildFirst(new File(jars[0]).toURI().toURL(), new File(jars[1]).toURI().toURL())
        .loadClass("Main")
        .getMethod("main", String[].class)
        .invoke(null, (Object) jars);
  }
}
