/**
 * Hashes classes and methods. The bridge compiles the same source, so that a profile and a jar hash
 * alike.
 */
package jextant.agent.identity;
