"""Plans -> one description of each sheet and chart, and the writer that makes new files."""
