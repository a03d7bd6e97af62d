"""A crossroads as two tees, which share the major road between them: the link.

`crossing` finds the roads as they exist, `tees` gives each tee its legs and `flows` its traffic. `link` shapes the two
so that they meet, `paving` makes them one pavement, and `through` gives the major road back as one road.
"""
