"""Files in and out, and the instance generator."""
