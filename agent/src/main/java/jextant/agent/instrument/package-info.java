/**
 * Inserts the probes into classes as they load. {@code Transformer} gets each class, {@code
 * ClassScan} reads it, a {@code MethodPlan} chooses the probes of each method, and {@code
 * ClassInstrumenter} writes them.
 */
package jextant.agent.instrument;
