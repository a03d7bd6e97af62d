"""The least change that complies: each `"min"` and `"auto"` of a config. It has no rule of its own."""
