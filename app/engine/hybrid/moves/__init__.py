"""The changes that the annealer tries."""
