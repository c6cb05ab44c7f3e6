"""Checks the rewritten code before anything is written.

`calls` holds Property 4.2 of Sreedhar, Burke and Choi: a call that relies on a class must come
after a test that implies the class, on every path, or be proved to need none. It reads the code
before inlining. `drop_in` reads the final class files. Neither reads the planner's reasons: they
share SSA, the JVM's linking rules, and which classes are stable and which methods may recurse.
"""

from jextant_specializer.verify.calls import UnsafeCall, unsafe_calls
from jextant_specializer.verify.drop_in import class_faults

__all__ = ["UnsafeCall", "class_faults", "unsafe_calls"]
