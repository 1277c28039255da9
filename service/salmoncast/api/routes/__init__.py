"""One module for each resource, named as its path is."""
