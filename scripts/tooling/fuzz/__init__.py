"""Differential testing of the passes on generated programs; see docs/correctness.md."""
