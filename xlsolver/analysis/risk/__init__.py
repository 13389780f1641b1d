"""How often a plan runs short of fuel, and the cheapest reserve that makes it rare."""
