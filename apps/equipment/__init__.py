"""The registry: units, corrosion loops, equipment, components and monitoring locations."""
