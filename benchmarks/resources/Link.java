import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Links classes and resolves references without running any of their code.
 *
 * <p>The first argument is a file of questions, and the others are a class path. A question is a
 * class, or a class and what it refers to: an opcode, a class, a name and a descriptor. Each gets a
 * line that says "ok" or what went wrong.
 */
public final class Link {
  public static void main(String[] arguments) throws Exception {
    URL[] jars = new URL[arguments.length - 1];
    for (int i = 0; i < jars.length; i++) {
      jars[i] = Path.of(arguments[i + 1]).toUri().toURL();
    }
    try (var loader = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())) {
      for (String question : Files.readAllLines(Path.of(arguments[0]))) {
        System.out.println(answer(question.split("\t"), loader));
      }
    }
  }

  private static String answer(String[] words, ClassLoader loader) {
    try {
      Class<?> host = Class.forName(words[0], false, loader);
      if (words.length == 1) {
        host.getConstructors(); // HotSpot verifies and links a class before it lists these.
      } else {
        resolve(MethodHandles.privateLookupIn(host, MethodHandles.lookup()), words, loader);
      }
      return "ok";
    } catch (ReflectiveOperationException | LinkageError | RuntimeException failure) {
      Throwable cause = failure;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      return cause.toString().lines().findFirst().orElseThrow();
    }
  }

  private static void resolve(Lookup lookup, String[] words, ClassLoader loader)
      throws ReflectiveOperationException {
    Class<?> owner = lookup.findClass(words[2]);
    if (words.length == 3) {
      return;
    }
    String name = words[3];
    String descriptor = words[4].startsWith("(") ? words[4] : "()" + words[4];
    MethodType type = MethodType.fromMethodDescriptorString(descriptor, loader);
    switch (words[1]) {
      case "GETFIELD", "PUTFIELD" -> lookup.findGetter(owner, name, type.returnType());
      case "GETSTATIC", "PUTSTATIC" -> lookup.findStaticGetter(owner, name, type.returnType());
      case "INVOKESTATIC" -> lookup.findStatic(owner, name, type);
      default -> {
        if (name.equals("<init>")) {
          lookup.findConstructor(owner, type);
        } else {
          lookup.findVirtual(owner, name, type);
        }
      }
    }
  }
}
