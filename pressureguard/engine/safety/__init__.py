"""Process safety: what a release does, and what guards against it."""
