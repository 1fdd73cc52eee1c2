"""Rows and columns: edge lists, CSV, workbooks and matrices."""
