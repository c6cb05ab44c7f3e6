package harmless;

import java.security.Permission;

/** A manager that allows everything, as build tools install. Prints how deep its checks nested. */
@SuppressWarnings("removal")
public class OwnSecurityManager extends SecurityManager {
  static class Rules {
    boolean allows(Permission permission) {
      return !permission.getName().isEmpty();
    }
  }

  private final Thread main = Thread.currentThread();
  private final Rules rules = new Rules();
  private int depth;
  private int deepest;

  @Override
  public void checkPermission(Permission permission) {
    if (Thread.currentThread() == main) {
      deepest = Math.max(deepest, ++depth);
      try {
        rules.allows(permission);
      } finally {
        depth--;
      }
    }
  }

  public static void main(String[] arguments) {
    OwnSecurityManager manager = new OwnSecurityManager();
    System.setSecurityManager(manager);
    System.getProperty("user.home");
    System.out.println(manager.deepest);
  }
}
