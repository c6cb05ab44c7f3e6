"""`peak_memory.py FILE COMMAND...` runs the command, and writes its peak memory to the file.

A child's peak memory starts at its parent's. An experiment that holds much data therefore starts
the commands that it measures through this small process.
"""

import sys
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from subprocess import run

if __name__ == "__main__":
    code = run(sys.argv[2:], check=False).returncode
    Path(sys.argv[1]).write_text(str(getrusage(RUSAGE_CHILDREN).ru_maxrss))
    sys.exit(code)
