"""The kerbs of a junction: its corners, their radii, and the islands in them."""
