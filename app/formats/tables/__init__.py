"""Workbooks and CSV: sheets of cells, then typed rows, then a problem document; and back."""
