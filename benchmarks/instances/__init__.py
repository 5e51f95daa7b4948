"""The problems that the benchmarks solve, each with its objective and what is known of it."""
