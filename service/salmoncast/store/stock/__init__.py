"""What is kept of each stock: its details, series, method and mappings. Covariates are series too."""
