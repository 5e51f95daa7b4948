"""The steps by which a user's document becomes a model, or a list of faults."""
