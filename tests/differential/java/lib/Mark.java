package lib;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Stands for an annotation that a weaver or a framework looks for. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Mark {}
