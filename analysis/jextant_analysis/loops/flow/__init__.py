"""Intraprocedural facts from the SSA form: loops, induction variables, reductions and names."""
