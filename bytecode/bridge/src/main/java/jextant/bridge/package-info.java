/**
 * Reads, edits and verifies class files with ASM, for {@code jextant_bytecode.bridge} in Python.
 * {@link jextant.bridge.Bridge} is the entry point, and all data crosses as flat messages.
 */
package jextant.bridge;
