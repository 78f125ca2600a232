"""Digs: which defects share one, and what their measurements and repairs change in the next assessment."""
