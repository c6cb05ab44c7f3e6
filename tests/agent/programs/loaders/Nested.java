package loaders;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/**
 * Runs a main class from inside an archive, as Spring Boot's launcher does. The arguments are the
 * archive, the jar or folder in it, the URL to give for that, and the class.
 */
public class Nested extends ClassLoader {
  private final Map<String, byte[]> files = new HashMap<>();
  private final ProtectionDomain domain;

  Nested(String archive, String place, String url) throws IOException {
    super(getPlatformClassLoader());
    // The URL is only a name, so any handler will do.
    URL location = url.startsWith("file:") ? new URL(url) : new URL("jar", "", url.substring(4));
    domain = new ProtectionDomain(new CodeSource(location, (CodeSigner[]) null), null);
    try (ZipFile zip = new ZipFile(new File(archive))) {
      for (ZipEntry entry : zip.stream().toList()) {
        byte[] content = zip.getInputStream(entry).readAllBytes();
        if (entry.getName().equals(place)) {
          ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(content));
          for (ZipEntry inner = in.getNextEntry(); inner != null; inner = in.getNextEntry()) {
            files.put(inner.getName(), in.readAllBytes());
          }
        } else if (entry.getName().startsWith(place + "/")) {
          files.put(entry.getName().substring(place.length() + 1), content);
        }
      }
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] bytes = files.get(name.replace('.', '/') + ".class");
    if (bytes == null) {
      throw new ClassNotFoundException(name);
    }
    return defineClass(name, bytes, 0, bytes.length, domain);
  }

  public static void main(String[] arguments) throws Exception {
    Class<?> main = new Nested(arguments[0], arguments[1], arguments[2]).loadClass(arguments[3]);
    main.getMethod("main", String[].class).invoke(null, (Object) new String[0]);
  }
}
