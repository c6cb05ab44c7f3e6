"""Turns the interpreter's events into a verdict on each loop, by dependence tests (section 7)."""
