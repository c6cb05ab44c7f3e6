import sys

from benchmarks.callgraph.cli import main

sys.exit(main())
