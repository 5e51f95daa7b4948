"""From a file's bytes to its format and its text."""
