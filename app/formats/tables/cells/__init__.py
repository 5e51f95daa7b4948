"""A sheet's cells, and the texts, numbers and dates that people type into them."""
