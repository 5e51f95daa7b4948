"""Measurements of the engine and the service. docs/benchmarks.md says how to run them."""
