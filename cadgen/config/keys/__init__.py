"""The tables of a config: each key with its kind, range, default and line in the manual."""
