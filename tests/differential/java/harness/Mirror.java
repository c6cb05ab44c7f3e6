package harness;

import java.io.*;
import java.lang.reflect.*;
import java.util.*;

/** Prints what serialization and reflection show of classes. */
public final class Mirror {
  /** Reads the values back too, in their own loader. */
  public static void serialize(Object... values) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(values);
    }
    System.out.println(Base64.getEncoder().encodeToString(bytes.toByteArray()));
    new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())) {
      @Override
      protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
        return Class.forName(type.getName(), false, values[0].getClass().getClassLoader());
      }
    }.readObject();
  }

  /** Leaves out just what a rewrite may add: synthetic methods and static fields, unannotated. */
  public static void describe(Class<?>... types) {
    for (Class<?> type : types) {
      Set<String> lines = new TreeSet<>();
      lines.add(type.toGenericString() + Arrays.toString(type.getAnnotations()));
      lines.add(type.getNestHost() + Arrays.toString(type.getNestMembers()));
      lines.add("permits " + Arrays.toString(type.getPermittedSubclasses()));
      lines.add("components " + Arrays.toString(type.getRecordComponents()));
      lines.add("constants " + Arrays.toString(type.getEnumConstants()));
      for (Method method : type.getDeclaredMethods()) {
        if (!Added.isAllowed(method) || method.getAnnotations().length > 0) {
          lines.add(method.toGenericString() + Arrays.toString(method.getAnnotations()));
        }
      }
      for (Field field : type.getDeclaredFields()) {
        boolean isAdded = Added.isAllowed(field) && Modifier.isStatic(field.getModifiers());
        if (!isAdded || field.getAnnotations().length > 0) {
          lines.add(field.toGenericString() + Arrays.toString(field.getAnnotations()));
        }
      }
      lines.forEach(System.out::println);
    }
  }
}
