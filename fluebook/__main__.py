import sys

from fluebook.cli import main

sys.exit(main())
