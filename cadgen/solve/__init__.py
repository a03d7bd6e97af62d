"""The design methods: numbers in, numbers out. Metres, km/h and degrees."""

KMH = 3.6
"""One metre a second, in km/h."""
