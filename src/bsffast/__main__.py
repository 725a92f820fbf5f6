"""`python -m bsffast`."""

import sys

from .cli import main

sys.exit(main())
