import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;

/** Prints each argument, `class.method.descriptor`, with what would make it unsafe to rely on. */
public class JdkTable {
  public static void main(String[] args) throws ReflectiveOperationException {
    for (String text : args) {
      String[] parts = text.split("\\.");
      Class<?> owner = Class.forName(parts[0].replace('/', '.'));
      MethodType type = MethodType.fromMethodDescriptorString(parts[2], null);
      Executable member =
          parts[1].equals("<init>")
              ? owner.getDeclaredConstructor(type.parameterArray())
              : owner.getDeclaredMethod(parts[1], type.parameterArray());
      String verdict = "";
      if (member instanceof Method method) {
        boolean isFixed =
            Modifier.isStatic(method.getModifiers())
                || Modifier.isFinal(method.getModifiers() | owner.getModifiers());
        verdict += isFixed ? "" : " overridable";
        verdict += method.getReturnType() == type.returnType() ? "" : " different";
      }
      if (Arrays.toString(member.getAnnotations()).contains("CallerSensitive")) {
        verdict += " caller-sensitive";
      }
      System.out.println(text + verdict);
    }
  }
}
