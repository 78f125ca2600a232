"""The example sites and their accounts."""
