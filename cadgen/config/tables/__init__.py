"""A road's points, elements or profile from a CSV, as a designer already has them."""
