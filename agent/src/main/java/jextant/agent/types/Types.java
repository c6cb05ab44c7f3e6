package jextant.agent.types;

/** Describes each class once. The class holds its description, not the reverse. */
public final class Types extends ClassValue<TypeInfo> {
  @Override
  protected TypeInfo computeValue(Class<?> type) {
    Class<?>[] declared = type.getInterfaces();
    TypeInfo[] interfaces = new TypeInfo[declared.length];
    for (int i = 0; i < declared.length; i++) {
      interfaces[i] = get(declared[i]);
    }
    Class<?> superclass = type.getSuperclass();
    return new TypeInfo(type, superclass == null ? null : get(superclass), interfaces);
  }
}
