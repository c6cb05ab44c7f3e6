/**
 * Describes receivers, callers and reflective targets for the probes, without running any code of
 * the program.
 */
package jextant.agent.observer;
