"""A folder for each family of models; `registry` lists them."""
