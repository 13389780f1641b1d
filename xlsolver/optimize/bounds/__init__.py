"""Lower bounds on the cost of every way to serve a route, in NumPy and without a solver.

The search passes over an option on the strength of its bound, so a bound that is too high loses
the optimum. One that is too low only costs time. docs/bound.md works an example through.
"""
