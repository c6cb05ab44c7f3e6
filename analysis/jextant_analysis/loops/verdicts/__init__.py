"""From the events of runs to verdicts."""
