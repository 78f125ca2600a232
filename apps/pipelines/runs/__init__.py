"""In-line inspection runs: reading a vendor's listing, storing it, and showing it."""
