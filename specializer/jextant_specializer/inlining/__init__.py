"""Inlines calls, replaces objects that do not escape by their fields, and cleans up after both."""

from jextant_specializer.inlining.inliner import Allocation, Inlined, Inliner

__all__ = ["Allocation", "Inlined", "Inliner"]
