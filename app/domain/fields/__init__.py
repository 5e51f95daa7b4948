"""What the models are made of: their base class, the kinds of value, and the clock."""
