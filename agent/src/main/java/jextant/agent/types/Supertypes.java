package jextant.agent.types;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Follows a class's supertypes by name, through the class files seen. It loads no class. */
public final class Supertypes {
  private Supertypes() {}

  /** Tells whether the class that {@code loader} defined extends or implements one of the names. */
  public static boolean includeAny(Loader loader, String className, Set<String> names) {
    List<String> found = new ArrayList<>();
    found.add(className);
    for (int i = 0; i < found.size(); i++) {
      for (String parent : parents(loader, found.get(i))) {
        if (names.contains(parent)) {
          return true;
        }
        if (!found.contains(parent)) {
          found.add(parent);
        }
      }
    }
    return false;
  }

  private static List<String> parents(Loader loader, String className) {
    List<String> parents = new ArrayList<>();
    MethodTable seen = loader.findMethodsOf(className);
    if (seen != null) {
      for (String parent : seen.parents) {
        parents.add(parent.replace('/', '.'));
      }
      return parents;
    }
    try {
      // As the supertype of a loaded class, it is loaded already.
      Class<?> type = Class.forName(className, false, Loader.platformLoader());
      if (type.getSuperclass() != null) {
        parents.add(type.getSuperclass().getName());
      }
      for (Class<?> implemented : type.getInterfaces()) {
        parents.add(implemented.getName());
      }
    } catch (ClassNotFoundException | LinkageError notOfTheJdk) {
      // It was loaded before the agent came.
    }
    return parents;
  }
}
