import java.io.InputStream;
import java.lang.instrument.ClassDefinition;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;

/**
 * An agent and its program. It turns the word that {@code Target} returns from "plain" to "woven",
 * in the way that its option names, and leaves {@code Bystander} alone.
 */
public class Patcher implements ClassFileTransformer {
  private static final String TARGET = "Patcher$Target";

  private static String way = "loader";
  private static Instrumentation instrumentation;

  public static class Target {
    public static String word() {
      return "plain";
    }
  }

  static class Bystander {
    static int calls;

    static void run() {
      calls++;
    }
  }

  public static void premain(String option, Instrumentation given) {
    way = option;
    instrumentation = given;
    if (way.startsWith("early")) {
      given.addTransformer(new Patcher(), !way.endsWith("once"));
    }
  }

  public static void main(String[] arguments) throws Exception {
    if (way.startsWith("late")) {
      instrumentation.addTransformer(new Patcher(), !way.endsWith("once"));
    }
    Class<?> target = way.equals("loader") ? loadPatched() : Target.class;
    Bystander.run();
    if (way.startsWith("retransform")) {
      Patcher patcher = new Patcher();
      instrumentation.addTransformer(patcher, true);
      instrumentation.retransformClasses(target, Bystander.class);
      if (way.endsWith("undone")) {
        instrumentation.removeTransformer(patcher);
        instrumentation.retransformClasses(target);
      }
    } else if (way.startsWith("redefine")) {
      byte[] classFile = way.endsWith("same") ? onDisk() : patch(onDisk());
      instrumentation.redefineClasses(new ClassDefinition(target, classFile));
    }
    System.out.println(target.getMethod("word").invoke(null));
    if (arguments.length > 0) {
      System.in.read();
    }
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (name == null || !name.startsWith("Patcher$")) {
      return null;
    }
    if (name.equals(TARGET) && !way.endsWith("same")) {
      return patch(way.endsWith("in-place") ? bytes : bytes.clone());
    }
    // Other bytes for the same class.
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(bytes).accept(writer, ClassReader.SKIP_DEBUG);
    return writer.toByteArray();
  }

  private static byte[] patch(byte[] classFile) {
    int at = new String(classFile, StandardCharsets.ISO_8859_1).indexOf("plain");
    System.arraycopy("woven".getBytes(StandardCharsets.ISO_8859_1), 0, classFile, at, 5);
    return classFile;
  }

  private static byte[] onDisk() throws Exception {
    try (InputStream in = Patcher.class.getResourceAsStream(TARGET + ".class")) {
      return in.readAllBytes();
    }
  }

  private static Class<?> loadPatched() throws Exception {
    byte[] bytes = patch(onDisk());
    return new ClassLoader(null) {
      @Override
      protected Class<?> findClass(String name) {
        return defineClass(name, bytes, 0, bytes.length, Patcher.class.getProtectionDomain());
      }
    }.loadClass(TARGET);
  }
}
