"""A plan, its arithmetic and its audit. Nothing here uses a solver."""
