"""Inlining: `legality` tells whether code may move into a caller, and `splice` moves it."""
