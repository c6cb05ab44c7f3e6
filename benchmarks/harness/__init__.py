"""What all experiments share: the command line, programs, JDKs, timing, results and verdicts.

An experiment is a module of `benchmarks` that `cli.EXPERIMENTS` lists. Its docstring is its help.
It has a dataclass `Options`, whose fields are its options and include `output`, and a function
`measure(options, results)` that adds its tables and findings to the `Results`.
"""
