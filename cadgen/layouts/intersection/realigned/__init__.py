"""Minor legs that leave their old roads. `minor` puts a leg on its new line, `major` moves the centre along the major
road, and `land` finds the ground that is taken and given back.
"""
