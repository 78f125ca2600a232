"""Calculations for pipelines."""
