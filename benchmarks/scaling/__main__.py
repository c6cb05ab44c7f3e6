import sys

from benchmarks.scaling.cli import main

sys.exit(main())
