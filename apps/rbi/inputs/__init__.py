"""From the registry to the engine's input. Only facts dated on or before the assessment are passed."""
