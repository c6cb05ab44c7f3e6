package jextant.agent.jdk;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * The JIT takes the field's value, or an array's elements, for constants unless they are zero or
 * null. Code that it has compiled does not see a later change.
 */
@Retention(RetentionPolicy.RUNTIME)
public @interface Stable {}
