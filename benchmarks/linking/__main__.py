import sys

from benchmarks.linking.cli import main

sys.exit(main())
