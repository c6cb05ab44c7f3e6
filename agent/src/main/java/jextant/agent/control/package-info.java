/**
 * Serves {@code jextant attach} through a private folder, and {@code jextant live} through Py4J on
 * loopback.
 */
package jextant.agent.control;
