import sys

from benchmarks.suites.cli import main

sys.exit(main())
