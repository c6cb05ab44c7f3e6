"""Measures and checks jextant: `python -m benchmarks EXPERIMENT`.

`harness` has what the experiments share, and `tracing` the test for drop-in replacements. Every
other module or package is one experiment. `programs/` has the Java programs that they run.
"""
