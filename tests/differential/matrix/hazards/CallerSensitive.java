// Row: Caller-sensitive code, stack walking
// Refused: clone shared, by stack-walker
// First: if (Log.training == 0)
// Hazard.LOG.info(Hazard.found(java.lang.invoke.MethodHandles.lookup()));
// Shows: logged from at

import java.lang.invoke.MethodHandles;
import java.util.logging.Logger;

/** A logger and a lookup in each site see its class and its name. */
public class Hazard extends Trial {
  static final Logger LOG = Logger.getAnonymousLogger();

  static String found(MethodHandles.Lookup lookup) {
    return lookup.toString();
  }

  void provoke() {
    LOG.setFilter(
        entry -> {
          System.out.println("logged from " + entry.getSourceMethodName() + entry.getMessage());
          return false;
        });
    showAll(1);
  }
}
