"""Lines, their in-line inspection runs, and the studies of both."""
