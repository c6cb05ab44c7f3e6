"""Links a whole program, the JDK included, into tables of numbers for the solvers.

facts ──► `Catalogue` ──► `models` add implicit behaviour ──► `linker` ──► `LinkedProgram`
"""
