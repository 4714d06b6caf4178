"""The benchmarks behind scripts/bench. docs/benchmarks.md describes the method."""
