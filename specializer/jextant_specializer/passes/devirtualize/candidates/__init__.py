"""Step 1: the hot calls that the JIT does not bind, and the values that they dispatch on."""
