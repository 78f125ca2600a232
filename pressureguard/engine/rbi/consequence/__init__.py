"""Consequence of failure."""
