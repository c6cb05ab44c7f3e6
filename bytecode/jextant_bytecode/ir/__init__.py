"""The code of one method: its instructions, control flow graph and SSA form."""
