"""API RP 581 risk-based inspection and the thickness analysis that feeds it."""
