"""Case -> Plan. The only package that imports PuLP or a solver."""
