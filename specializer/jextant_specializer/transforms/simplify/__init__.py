"""Constant folding, jump threading and dead-code elimination, after other edits."""
