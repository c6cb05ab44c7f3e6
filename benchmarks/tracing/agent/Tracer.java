package tracer;

import java.io.FileWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;

/**
 * An agent that traces the classes of the class path. It shares no code with jextant's own agent.
 * It uses little of the JDK, and no lambda: a class that it loads is one that it cannot watch.
 *
 * <p>Its argument is the file to write. Each entry of the method {@code -Dtracer.split=CLASS.NAME}
 * starts a section, which its first argument names. That class's package is not traced. With {@code
 * -Dtracer.show=SECTION:BLOCK} the file also lists each event of one block.
 */
public final class Tracer extends Thread implements ClassFileTransformer {
  static final String SPLIT = System.getProperty("tracer.split", "tracer/");
  private static final String UNTRACED = SPLIT.substring(0, SPLIT.lastIndexOf('/') + 1);

  private final String file;
  private final Instrumentation instrumentation;

  private Tracer(String file, Instrumentation instrumentation) {
    this.file = file;
    this.instrumentation = instrumentation;
  }

  public static void premain(String file, Instrumentation instrumentation) {
    Tracer tracer = new Tracer(file, instrumentation);
    Trace.startSection("main");
    Runtime.getRuntime().addShutdownHook(tracer);
    instrumentation.addTransformer(tracer);
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] bytes) {
    if (name == null || isOwn(name)) {
      return null;
    }
    Trace.load(name);
    boolean isTraced = !name.startsWith(UNTRACED);
    if (!isFromClassPath(domain) || !isTraced && !SPLIT.startsWith(name + ".")) {
      return null;
    }
    try {
      ClassReader reader = new ClassReader(bytes);
      ClassWriter writer = new ClassWriter(reader, 0);
      reader.accept(new Probes(writer, isTraced), 0);
      return writer.toByteArray();
    } catch (RuntimeException failure) {
      // The JVM would drop it, and run the class untraced.
      Trace.write("failed\t" + name + ": " + failure);
      return null;
    }
  }

  private static boolean isOwn(String name) {
    return name.startsWith("tracer/") || name.startsWith("org/objectweb/asm/");
  }

  private static boolean isFromClassPath(ProtectionDomain domain) {
    return domain != null
        && domain.getCodeSource() != null
        && domain.getCodeSource().getLocation() != null
        && domain.getCodeSource().getLocation().getProtocol().equals("file");
  }

  /** The list of all classes adds those that loaded before the agent, or on other threads. */
  @Override
  public void run() {
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      String name = type.getName().replace('.', '/');
      if (!type.isArray() && !type.isHidden() && !isOwn(name)) {
        Trace.write("present\t" + name);
      }
    }
    String text = Trace.finish();
    try (Writer out = new FileWriter(file, StandardCharsets.UTF_8)) {
      out.write(text);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
