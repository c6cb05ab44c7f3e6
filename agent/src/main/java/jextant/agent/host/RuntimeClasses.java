package jextant.agent.host;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import org.objectweb.asm.ClassReader;

/** Defines the probes' classes in {@code java.base}, where the JIT heeds their annotations. */
public final class RuntimeClasses {
  public static final String GATE = "java/lang/invoke/JextantGate";

  static final String PREFIX = "java.lang.Jextant";

  /** The classes of the runtime package, each after its superclass. */
  static final String[] NAMES =
      "Observer TransformListener Settings Reentry ProbeMode MemoryBudget Threads Column Countdown SampleGaps Counter Receiver Receivers Bag Site Reach Reach$Recent Slots Probes"
          .split(" ");

  private static final String STAND_INS = "jextant/agent/jdk/";
  private static final int UTF8 = 1;

  private static final boolean MODULAR = Host.javaRelease() >= 9;
  private static final String UNSAFE = MODULAR ? "jdk/internal/misc/Unsafe" : "sun/misc/Unsafe";
  private static final String OWN_GATE = STAND_INS + (MODULAR ? "Gate" : "PlainGate");
  private static final String INVOKE = "java/lang/invoke/";
  private static final String ANNOTATIONS = MODULAR ? "jdk/internal/vm/annotation/" : INVOKE;

  private RuntimeClasses() {}

  static void define() throws IOException, ReflectiveOperationException {
    Class<?> type = Class.forName(UNSAFE.replace('/', '.'));
    Field instance = type.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    Class<?>[] parameters = {
      String.class, byte[].class, int.class, int.class, ClassLoader.class, ProtectionDomain.class
    };
    Method define = type.getMethod("defineClass", parameters);
    for (int i = 0; i <= NAMES.length; i++) {
      String name = i < NAMES.length ? PREFIX + NAMES[i] : OWN_GATE;
      byte[] bytes = linked(JavaBase.ownClassFile(name));
      define.invoke(instance.get(null), null, bytes, 0, bytes.length, null, null);
    }
  }

  /** Returns the class with the JDK's names in place of the stand-ins'. */
  private static byte[] linked(byte[] classFile) throws IOException {
    ClassReader reader = new ClassReader(classFile);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int copied = 0;
    for (int i = 1; i < reader.getItemCount(); i++) {
      int start = reader.getItem(i);
      if (start > 0 && classFile[start - 1] == UTF8) {
        int length = reader.readUnsignedShort(start);
        String text = new String(classFile, start + 2, length, StandardCharsets.UTF_8);
        if (text.contains(STAND_INS)) {
          bytes.write(classFile, copied, start - copied);
          new DataOutputStream(bytes).writeUTF(realNames(text));
          copied = start + 2 + length;
        }
      }
    }
    bytes.write(classFile, copied, classFile.length - copied);
    return bytes.toByteArray();
  }

  private static String realNames(String text) {
    return text.replace(STAND_INS + "Unsafe", UNSAFE)
        .replace(OWN_GATE, GATE)
        .replace(STAND_INS + "MutableCallSite", INVOKE + "MutableCallSite")
        .replace(STAND_INS + "MethodHandleImpl", INVOKE + "MethodHandleImpl")
        .replace(STAND_INS, ANNOTATIONS);
  }
}
