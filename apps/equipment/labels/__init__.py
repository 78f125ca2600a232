"""The words shown for the engine's codes. A test holds each list equal to the engine's own."""
