"""Sight, swept paths and traffic, measured on a layout. Nothing here passes or fails."""
