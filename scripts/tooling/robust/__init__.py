"""Checks that hold for any input: valid output, the same every time, at bounded cost."""
