"""Thickness analysis."""
