package harness;

import java.lang.reflect.Member;
import java.lang.reflect.Modifier;

/** Knows the members that a rewrite may add. */
public final class Added {
  /** Set for the wider modes, in which a class may load early and have clones that others call. */
  static final boolean IS_WIDER_MODE = Boolean.getBoolean("widerMode");

  private static final String PREFIX = "$jextant$";

  static boolean isAllowed(Member member) {
    boolean isHidden = IS_WIDER_MODE || Modifier.isPrivate(member.getModifiers());
    return isHidden && member.isSynthetic() && member.getName().startsWith(PREFIX);
  }

  /** The frame of a clone, `$jextant$NAME$N`, stands for the method NAME. */
  public static String methodOf(StackTraceElement frame) {
    String name = frame.getMethodName();
    boolean isClone = name.startsWith(PREFIX) && name.lastIndexOf('$') > PREFIX.length();
    return isClone ? name.substring(PREFIX.length(), name.lastIndexOf('$')) : name;
  }
}
