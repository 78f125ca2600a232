"""Inspection plans: the tasks that an assessment calls for."""
