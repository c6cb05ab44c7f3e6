/**
 * Lowers the cost of {@code mode=sampled}. Once the mix of work is steady, the hottest probes are
 * switched off for an <i>off period</i>, and their counts are extrapolated from cool probes that
 * stay on.
 */
package jextant.agent.sampling;
