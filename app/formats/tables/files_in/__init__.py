"""Sheets of cells from CSV files and workbooks."""
