"""Files in and out, and the instance generator. Start at `reading`, `writing` or `generate`."""
