"""The design methods: numbers in, numbers out. Metres, km/h and degrees."""
