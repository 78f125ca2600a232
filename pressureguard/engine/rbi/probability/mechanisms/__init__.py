"""The damage mechanisms: a module each, listed in `registry`. `base` says what one must provide."""
