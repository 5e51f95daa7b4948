"""A sheet's lines as typed rows, whose values remember their cells."""
