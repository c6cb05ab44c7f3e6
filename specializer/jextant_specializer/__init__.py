"""Writes specialized copies of a program's jars, and has the tools that work with them.

`specialize` opens the inputs as a `program`, and runs the `pipeline` of `passes` on it. The passes
ask `assumptions` what is safe and the `cost_model` what pays, and tell what they did in `remarks`.
`verify` checks the result, `metadata` describes it for the agent, and `output` writes it.
`optimize`, `compare`, `tune`, `bisect`, `explain` and `retrace` are the commands of those names.
"""
