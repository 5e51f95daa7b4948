"""PyJobShop and CP-SAT, given the same problems as the engine."""
