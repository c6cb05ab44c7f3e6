"""The passes, in the order in which they rewrite a method. None imports another.

They share the IR and `transforms`, and an earlier pass tells a later one what it knows by `tags`.
"""

from typing import Any

from jextant_specializer.passes.devirtualize import Devirtualize
from jextant_specializer.passes.inline import Inline
from jextant_specializer.passes.interface import Pass
from jextant_specializer.passes.load_elimination import LoadElimination
from jextant_specializer.passes.type_check_fast_path import TypeCheckFastPath

PASSES: tuple[type[Pass[Any]], ...] = (Devirtualize, Inline, LoadElimination, TypeCheckFastPath)
REMARK_TYPES = {each.remark.topic: each.remark for each in PASSES if each.remark}
