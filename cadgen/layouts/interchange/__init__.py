"""The layout of an interchange.

`network` joins the `mainline`, its `terminals` and their `ramps`; `edges`, `markings` and `surfaces` finish them.
"""
