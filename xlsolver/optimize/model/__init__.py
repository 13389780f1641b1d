"""The PuLP model: the authority on what a plan may do and what it costs."""

# Importing a module of terms is what puts them in the model.
from xlsolver.optimize.model import cost_terms, fleet_terms, fuel_terms, time_terms

__all__ = ["cost_terms", "fleet_terms", "fuel_terms", "time_terms"]
