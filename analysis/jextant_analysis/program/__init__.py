"""A whole program, linked and ready for the solvers.

facts ──► `Catalogue` ──► `models` add what no instruction says ──► `linking` ──► `Program`
"""
