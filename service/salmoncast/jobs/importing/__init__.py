"""Imports: files into stocks and shared covariates, for the API and the command line."""
