"""Jobs, from the request that makes one to its result."""
