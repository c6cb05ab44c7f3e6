/**
 * Reads the list of guards in a specialized jar, which maps its code back to the original methods
 * and calls.
 */
package jextant.agent.metadata;
