"""Step 4: interprocedural type propagation, so that a caller's test serves its callees."""
