"""What each sheet shows, dimensions and tables, in true coordinates. Nothing here knows of paper."""
