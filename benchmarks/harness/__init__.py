"""Makes runs, keeps their results, and prints them."""
