"""What a problem and a schedule are, and the rules between them. No I/O and no numba."""
