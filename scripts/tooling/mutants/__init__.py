"""Shows that the tests can fail, by breaking one soundness condition at a time."""
