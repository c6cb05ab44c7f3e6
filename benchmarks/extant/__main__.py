import sys

from benchmarks.extant.cli import main

sys.exit(main())
