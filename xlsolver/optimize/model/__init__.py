"""The PuLP model: the authority on what a plan may do and what it costs."""
