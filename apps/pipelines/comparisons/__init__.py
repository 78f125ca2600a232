"""Two runs of a line compared, and the growth that a study can take from that."""
