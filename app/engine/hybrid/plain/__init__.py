"""Faster searches for plain shops: one unit an operation, and no setups, downtime or `max_wait`."""
