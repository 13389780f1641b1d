"""The two ways to find the model's optimum: whole, or route by route."""
