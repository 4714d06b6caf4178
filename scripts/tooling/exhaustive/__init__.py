"""Checks the arithmetic of the passes on every input of narrow counted loops."""
