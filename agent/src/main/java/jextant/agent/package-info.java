/**
 * Profiles a Java program from inside its JVM. {@link jextant.agent.Agent} is the entry point, and
 * a {@link jextant.agent.Session} is one recording with its file. A failure here must never harm
 * the program.
 */
package jextant.agent;
