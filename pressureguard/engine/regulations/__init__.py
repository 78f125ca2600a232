"""Legal and code intervals: one module a rule set."""
