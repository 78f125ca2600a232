"""Risk across a site."""
