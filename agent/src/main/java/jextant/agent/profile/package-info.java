/**
 * Turns the counts of the probes into the rows of a profile, and saves them. A {@code Probed} class
 * links a counter to its place in the code.
 */
package jextant.agent.profile;
