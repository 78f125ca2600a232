"""Base pages. Each is about one record, which the address names and the user must be allowed to see."""
