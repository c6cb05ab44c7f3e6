package jextant.agent.instrument;

import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;

/** An invoke instruction. The owner of an {@code invokedynamic} is that of its bootstrap method. */
final class Call {
  final int opcode;
  final String owner;
  final String name;
  final String descriptor;

  /** -1 in a class compiled without line numbers. */
  final int line;

  final int offset;

  /** Null unless the call creates a lambda. */
  final Handle lambdaBody;

  Call(
      int opcode,
      String owner,
      String name,
      String descriptor,
      int line,
      int offset,
      Handle lambdaBody) {
    this.offset = offset;
    this.lambdaBody = lambdaBody;
    this.opcode = opcode;
    this.owner = owner;
    this.name = name;
    this.descriptor = descriptor;
    this.line = line;
  }

  boolean isVirtual() {
    return opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE;
  }

  boolean isSameAs(Call other) {
    return opcode == other.opcode
        && line == other.line
        && owner.equals(other.owner)
        && name.equals(other.name)
        && descriptor.equals(other.descriptor);
  }
}
