"""Carries out a plan, one class at a time. Nothing here decides whether a rewrite pays."""

from jextant_specializer.rewrites.classes import RewriteError, RewrittenClass, rewrite_class
from jextant_specializer.rewrites.methods import Finished, MethodRewriter, RewrittenMethod

__all__ = [
    "Finished",
    "MethodRewriter",
    "RewriteError",
    "RewrittenClass",
    "RewrittenMethod",
    "rewrite_class",
]
