"""Figures that are not plans, as plain shapes."""
