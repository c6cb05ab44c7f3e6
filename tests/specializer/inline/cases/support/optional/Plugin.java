package optional;

/** This package is there for the optimizer, and absent when the cases run. */
public class Plugin extends lib.Part {}
