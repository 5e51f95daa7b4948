"""Grids as CSV files and workbooks."""
