"""What every algorithm shares: the problem as arrays, a schedule as a graph, timing and seizing."""
