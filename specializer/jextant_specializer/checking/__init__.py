"""Checks each plan before anything is written, for Property 4.2 of Sreedhar, Burke and Choi.

A call that relies on a class must come after a test that implies the class, on every path, or be
proved to need none. The check reads the code that the plan led to, before inlining. It shares
nothing with the planner but SSA, the JVM's linking rules and which classes are stable.
"""

from jextant_specializer.checking.calls import UnsafeCall, unsafe_calls

__all__ = ["UnsafeCall", "unsafe_calls"]
