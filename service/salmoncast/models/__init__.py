"""One file per model family; `registry` lists them."""
