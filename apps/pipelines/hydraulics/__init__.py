"""The hydraulic study of a line: one operating case."""
