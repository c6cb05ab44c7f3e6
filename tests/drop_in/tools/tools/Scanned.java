package tools;

import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.TreeSet;
import org.apache.ibatis.reflection.Reflector;
import org.jboss.jandex.Index;
import org.jboss.jandex.MethodInfo;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;
import post.Account;
import post.Audited;
import post.Counter;
import post.Round;
import post.Tariff;

/** Prints what libraries find when they look through the classes. */
public class Scanned {
  public static void main(String[] args) throws IOException {
    Round.main(args);
    h2();
    for (Class<?> type : List.of(Counter.class, Account.class)) {
      myBatis(type);
      jandex(type);
      variables(type);
      frames(type);
    }
  }

  private static void h2() {
    try (Connection database = DriverManager.getConnection("jdbc:h2:mem:")) {
      database.createStatement().execute("create alias total for 'post.Counter.total'");
      PreparedStatement query = database.prepareStatement("select total(?, 1)");
      query.setObject(1, (Tariff & Serializable) grams -> grams, Types.JAVA_OBJECT);
      ResultSet rows = query.executeQuery();
      rows.next();
      System.out.println("h2 total: " + rows.getInt(1));
      rows = database.getMetaData().getProcedures(null, null, "TOTAL");
      while (rows.next()) {
        System.out.println("h2 " + rows.getString("SPECIFIC_NAME") + ": found");
      }
    } catch (SQLException e) {
      System.out.println("h2 error: " + e.getErrorCode());
    }
  }

  private static void myBatis(Class<?> type) {
    Reflector reflector = new Reflector(type);
    var readable = new TreeSet<>(List.of(reflector.getGetablePropertyNames()));
    var writable = new TreeSet<>(List.of(reflector.getSetablePropertyNames()));
    System.out.println("mybatis " + type.getSimpleName() + ": " + readable + " " + writable);
  }

  private static void jandex(Class<?> type) throws IOException {
    Index index = Index.of(type);
    for (MethodInfo method : index.getClassByName(type).methods()) {
      if (!method.name().startsWith("$jextant$")) {
        var names = method.parameters().stream().map(parameter -> parameter.name()).toList();
        System.out.println("jandex " + type.getSimpleName() + "." + method.name() + ": " + names);
      }
    }
    var audited = index.getAnnotations(Audited.class).stream().map(use -> "" + use.target());
    System.out.println("jandex " + type.getSimpleName() + ": " + audited.sorted().toList());
  }

  /** Prints the entries that each method's table of local variables has for its parameters. */
  private static void variables(Class<?> type) throws IOException {
    ClassNode node = new ClassNode();
    new ClassReader(type.getName()).accept(node, 0);
    for (MethodNode method : node.methods) {
      if (method.name.startsWith("$jextant$") || method.localVariables == null) {
        continue;
      }
      int withThis = Type.getArgumentsAndReturnSizes(method.desc) >> 2;
      int slots = Modifier.isStatic(method.access) ? withThis - 1 : withThis;
      var entries = method.localVariables.stream().filter(entry -> entry.index < slots);
      System.out.printf(
          "variables %s.%s: %s%n",
          type.getSimpleName(), method.name, entries.map(Scanned::describe).sorted().toList());
    }
  }

  /**
   * Prints the classes that a weaver must look up to compute the stack map frames anew. ASM loads
   * them for that, and Byteman drops all its rules for the class if it cannot read one.
   */
  private static void frames(Class<?> type) throws IOException {
    var needed = new TreeSet<String>();
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String one, String other) {
            needed.addAll(List.of(one, other));
            return super.getCommonSuperClass(one, other);
          }
        };
    new ClassReader(type.getName()).accept(writer, ClassReader.SKIP_FRAMES);
    System.out.println("frames " + type.getSimpleName() + ": " + needed);
  }

  private static String describe(LocalVariableNode entry) {
    boolean whole = true;
    for (AbstractInsnNode at = entry.start; at != null; at = at.getPrevious()) {
      whole &= at.getOpcode() < 0;
    }
    for (AbstractInsnNode at = entry.end; at != null; at = at.getNext()) {
      whole &= at.getOpcode() < 0;
    }
    return entry.index + " " + entry.name + (whole ? " throughout" : " in part");
  }
}
