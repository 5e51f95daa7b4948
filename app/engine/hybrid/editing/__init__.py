"""Changes a schedule, times what the change affects, and takes it back."""
