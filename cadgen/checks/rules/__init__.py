"""The rules, in a folder for each thing that they judge. `checks.catalogue` lists them."""
