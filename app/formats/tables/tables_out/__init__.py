"""A problem, a schedule or the template as grids of entries."""
