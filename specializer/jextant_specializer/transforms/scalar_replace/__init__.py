"""Escape analysis, and scalar replacement of the objects that do not escape."""
