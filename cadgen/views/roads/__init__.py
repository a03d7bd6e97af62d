"""What is drawn and tabled of every road, whatever the design: sections, curves, grades and stations."""
