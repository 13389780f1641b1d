"""The inputs of a planning problem and the figures derived from them. No Excel, no solver."""
