#!/usr/bin/env python
"""Django's commands, the same as `pressureguard manage`."""

import sys

from pressureguard.cli import main

if __name__ == "__main__":
    sys.exit(main(["manage", *sys.argv[1:]]))
