/**
 * Counts what the probes see, on the threads of the program. These classes are defined in {@code
 * java.lang}; {@link jextant.agent.runtime.Probes} says why.
 */
package jextant.agent.runtime;
