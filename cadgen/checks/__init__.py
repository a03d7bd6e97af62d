"""Whether a layout complies. `measures` finds the figures, and `rules` judge them."""
