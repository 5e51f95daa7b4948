"""Recognising what a sheet holds: its table, its header and its columns."""
