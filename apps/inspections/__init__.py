"""Inspection history, thickness readings and what they say of each wall."""
