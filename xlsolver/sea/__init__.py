"""Port positions, the coastline and sea paths, for Indonesia and its neighbours.

The paths are estimates for planning, never for navigation. data/README.md credits the sources.
"""
