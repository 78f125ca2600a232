"""Questions put to an assessment: what if, why it changed, and what matters most."""
