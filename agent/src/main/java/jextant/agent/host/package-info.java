/**
 * Reaches the JVM and the operating system without initializing anything that the program may
 * configure later, such as logging, networking or security providers.
 */
package jextant.agent.host;
