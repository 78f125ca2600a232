"""The field side of a dig list: digs, their location sheets, and what was measured and repaired."""
