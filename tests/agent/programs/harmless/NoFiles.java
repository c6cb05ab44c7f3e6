package harmless;

import java.security.Permission;

/** Loads a class while its security manager lets no one look at a file. */
@SuppressWarnings("removal")
public class NoFiles extends SecurityManager {
  private static boolean denies;

  static class Late {
    static void run() {}
  }

  @Override
  public void checkPermission(Permission permission) {}

  @Override
  public void checkRead(String file) {
    if (denies) {
      throw new SecurityException("no files");
    }
  }

  public static void main(String[] arguments) {
    System.setSecurityManager(new NoFiles());
    denies = true;
    Late.run();
    denies = false;
  }
}
