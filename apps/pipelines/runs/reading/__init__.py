"""A vendor's listing as columns. It is read a column at a time, and each distinct cell once."""
