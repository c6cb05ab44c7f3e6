"""The intermediate representations of one method's code.

`instructions` has the list form, `Code`, which mirrors the class file. `cfg`, `structure` and `ssa`
are read-only overlays on it, and `dataflow` solves problems on them. `body` adds the origin of each
call, and is what passes take and give. `editor` opens a body as `nodes`, for edits that move code,
and computes its `frames` again.
"""
