package jextant.agent.jdk;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The JIT inlines the method, and does not count it toward any limit. */
@Retention(RetentionPolicy.RUNTIME)
public @interface ForceInline {}
