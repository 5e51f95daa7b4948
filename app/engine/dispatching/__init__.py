"""Schedules in one pass: by the order of readiness, or by the rule ATCS."""
