"""Grids of raw cell values -> a Case, or every problem with its cell."""
