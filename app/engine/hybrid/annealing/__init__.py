"""Simulated annealing: what it minimises, how hot it runs, and how threads share one descent."""
