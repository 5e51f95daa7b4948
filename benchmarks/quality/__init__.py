"""Schedule quality for the time spent. Each module holds some of the parts that `--only` names."""
