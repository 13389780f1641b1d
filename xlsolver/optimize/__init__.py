"""Case -> Plan. The only package that imports PuLP or a solver.

PuLP is imported late throughout: when the bounds prove every voyage, a run never needs it.
"""
