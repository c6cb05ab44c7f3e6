import sys

from benchmarks.agent.cli import main

sys.exit(main())
