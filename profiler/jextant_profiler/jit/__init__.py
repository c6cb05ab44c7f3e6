"""Records where a program's time goes and what the JIT inlines, in a run without the agent.

The agent's probes make methods larger, which changes the JIT's decisions.
"""
