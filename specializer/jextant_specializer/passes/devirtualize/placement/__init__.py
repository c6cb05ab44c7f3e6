"""Step 2: where the class tests for a value may stand, and how often they would run there."""
