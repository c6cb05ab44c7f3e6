package jextant.agent.jdk;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The JIT leaves calls of the method as calls. */
@Retention(RetentionPolicy.RUNTIME)
public @interface DontInline {}
