"""CBC, CPLEX and HiGHS, with their time limits."""
