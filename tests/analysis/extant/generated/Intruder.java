package generated;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A late class in the same package. It uses every member that is not private, as its own code
 * could, and puts itself into all that it gets hold of, at once and again before each call.
 */
public class Intruder extends Part {
  private static final Intruder SELF = new Intruder();
  private static final List<Object> HELD = new ArrayList<>();

  public static void main(String[] names) throws ReflectiveOperationException {
    for (String name : names) {
      Object unit = Class.forName(name).getConstructor().newInstance();
      Method[] methods = unit.getClass().getDeclaredMethods();
      Arrays.sort(methods, Comparator.comparing(Method::getName));
      HELD.clear();
      for (int round = 0; round < 3; round++) {
        for (Method method : methods) {
          if (!Modifier.isPrivate(method.getModifiers())) {
            setFields(unit);
            List.copyOf(HELD).forEach(Intruder::enter);
            Object[] arguments =
                Arrays.stream(method.getParameterTypes()).map(Intruder::late).toArray();
            hold(method.invoke(unit, arguments));
          }
        }
      }
    }
  }

  private static void setFields(Object unit) throws IllegalAccessException {
    for (Field field : unit.getClass().getDeclaredFields()) {
      if (!Modifier.isPrivate(field.getModifiers())) {
        hold(field.get(unit));
        if (!Modifier.isFinal(field.getModifiers())) {
          field.set(unit, late(field.getType()));
        }
      }
    }
  }

  private static Object late(Class<?> type) {
    if (type == Rule.class) {
      return (Rule) part -> SELF;
    }
    return type == Part.class ? SELF : hold(type == Box.class ? new Box() : new Part[1]);
  }

  private static Object hold(Object value) {
    HELD.add(value);
    enter(value);
    return value;
  }

  private static void enter(Object value) {
    if (value instanceof Part[] array) {
      array[0] = SELF;
    } else if (value instanceof Box box) {
      box.content = box.row()[0] = SELF;
    } else if (value instanceof Rule rule) {
      rule.apply(SELF);
    }
  }

  @Override
  public Part other(Part given) {
    return this;
  }

  @Override
  public void take(Part[] array, Box box, Rule rule) {
    List.of(array, box, rule).forEach(Intruder::hold);
  }
}
