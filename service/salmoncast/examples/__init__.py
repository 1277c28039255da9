"""The example stocks, published and simulated, and requests that work on them."""
