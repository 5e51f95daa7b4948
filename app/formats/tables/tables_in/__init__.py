"""A problem or a plan from the rows of its tables."""
