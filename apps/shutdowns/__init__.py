"""Which equipment to inspect in which shutdown."""
