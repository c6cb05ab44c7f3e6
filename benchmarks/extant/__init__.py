"""Holds the extant analysis against exact runs of the real programs, and fills its tables."""
