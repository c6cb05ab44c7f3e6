package jextant.bridge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.objectweb.asm.Attribute;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.commons.ModuleHashesAttribute;
import org.objectweb.asm.tree.ClassNode;

/** Everything that Python calls. Each call handles whole classes, as bytes and flat messages. */
public final class Bridge {
  private Bridge() {}

  /** Returns the declarations of each class, without their instructions. */
  public static byte[] describe(byte[][] classes) {
    MessageWriter out = new MessageWriter();
    for (byte[] bytes : classes) {
      Declarations.write(bytes, out);
    }
    return out.toBytes();
  }

  /** Returns one message for each method that has code, so that Python can read just a few. */
  public static byte[][] decode(byte[] bytes) {
    ClassNode node = new ClassNode();
    ClassFiles.open(bytes).accept(node, ClassReader.EXPAND_FRAMES);
    return node.methods.stream()
        .filter(method -> method.instructions.size() > 0)
        .map(CodeWriter::write)
        .toArray(byte[][]::new);
  }

  /** Returns the offsets of the calls in each method. */
  public static byte[] callOffsets(byte[] bytes) {
    return CallOffsets.of(bytes);
  }

  /** Returns the name that a module descriptor declares, and the modules whose hashes it has. */
  public static byte[] module(byte[] descriptor) {
    ClassNode node = new ClassNode();
    ClassFiles.open(descriptor).accept(node, new Attribute[] {new ModuleHashesAttribute()}, 0);
    List<String> hashed = new ArrayList<>();
    for (Attribute attribute : node.attrs == null ? List.<Attribute>of() : node.attrs) {
      if (attribute instanceof ModuleHashesAttribute hashes) {
        hashed.addAll(hashes.modules);
      }
    }
    MessageWriter out = new MessageWriter().string(node.module.name);
    return out.each(hashed, out::string).toBytes();
  }

  /** Returns the events of the flight recording whose path the message has. */
  public static byte[] flight(byte[] path) throws IOException {
    return Flights.read(Path.of(new MessageReader(path).string()));
  }

  /** Applies an edit. {@code join} maps a message of two types to one of their common supertype. */
  public static byte[] encode(byte[] original, byte[] edit, UnaryOperator<byte[]> join) {
    return ClassEditor.apply(
        original,
        new MessageReader(edit),
        (left, right) -> {
          byte[] question = new MessageWriter().string(left).string(right).toBytes();
          return new MessageReader(join.apply(question)).string();
        });
  }

  /**
   * Returns a message with what the JVM holds against the changed methods of a class, or with null.
   * {@code find} maps a message of a class's name to its bytes, or to none if it is missing.
   */
  public static byte[] verify(byte[] bytes, byte[] changed, UnaryOperator<byte[]> find) {
    MessageReader in = new MessageReader(changed);
    Verifier verifier =
        new Verifier(
            bytes,
            in.each(in::string),
            name -> find.apply(new MessageWriter().string(name).toBytes()));
    return new MessageWriter().string(verifier.problem()).toBytes();
  }

  /** Returns the facts of classes. The message has the name under which each was found. */
  public static byte[] facts(byte[] names, byte[][] classes) {
    MessageReader in = new MessageReader(names);
    return ClassFacts.of(in.each(in::string), i -> classes[i], 0);
  }

  /** Returns the facts of all the JDK's classes. */
  public static byte[] jdkFacts() throws IOException {
    return JdkClasses.readAll((names, read) -> ClassFacts.of(names, read, ClassReader.SKIP_DEBUG));
  }

  /** Returns a message with the JDK's home, and its vendor and build. */
  public static byte[] jdkBuild() {
    String build = System.getProperty("java.vendor") + " " + Runtime.version();
    return new MessageWriter().string(System.getProperty("java.home")).string(build).toBytes();
  }

  /** Returns a message with the JDK's packages. */
  public static byte[] jdkPackages() {
    MessageWriter out = new MessageWriter();
    return out.each(JdkClasses.packages(), out::string).toBytes();
  }

  /** Returns the JDK's class that the message names, or no bytes if there is none. */
  public static byte[] jdkClass(byte[] name) throws IOException {
    return JdkClasses.read(new MessageReader(name).string());
  }
}
