"""`python -m pressureguard`, for where the command is not on the PATH."""

import sys

from pressureguard.cli import main

sys.exit(main())
