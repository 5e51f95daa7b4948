"""Runs solves, delivers webhooks and sweeps up after faults."""
