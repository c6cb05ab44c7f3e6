package harness;

import java.util.function.Consumer;
import lib.Log;

/** Takes the hazards whose packages are its arguments to each site, in a new loader each time. */
public final class Matrix {
  public enum Site {
    GUARD,
    REGION,
    CLONE,
    SHARED,
    DIRECT,
    INLINED,
    REPLACED
  }

  @SuppressWarnings("unchecked")
  public static void main(String[] programs) throws Exception {
    Loader.readClassPath();
    Log.training = Boolean.getBoolean("training") ? 1 : 0;
    Log.one = Log.training;
    for (String program : programs) {
      Loader loader = null;
      for (Site site : Site.values()) {
        System.out.println("== " + program + " " + site);
        Log.hash = 0;
        loader = loader == null || Log.training == 0 ? Loader.of(program) : loader;
        Object hazard = loader.loadClass(program + ".Hazard").getConstructor().newInstance();
        ((Consumer<Site>) hazard).accept(site);
      }
    }
  }
}
