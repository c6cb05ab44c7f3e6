"""Measures `jextant callgraph` beside Soot, against a longer run, and on growing programs."""
