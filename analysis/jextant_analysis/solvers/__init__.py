"""Solvers for subset constraints over bit sets, compiled with Numba: one-pass and worklist."""
