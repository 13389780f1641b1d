import sys

from xlsolver.cli import main

sys.exit(main())
