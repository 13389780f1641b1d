"""Questions about a plan, answered by solving more cases."""
