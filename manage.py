#!/usr/bin/env python
"""The same as `ratedesk manage`."""

import sys

from ratedesk.cli import main

if __name__ == "__main__":
    sys.exit(main(["manage", *sys.argv[1:]]))
