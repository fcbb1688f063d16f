"""`python -m app` is `demivox`."""

import sys

from app.cli import main

sys.exit(main())
