"""The stages of a search, each as a line of work that any number of threads can follow."""
