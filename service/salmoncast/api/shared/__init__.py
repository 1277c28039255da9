"""What several routes build on."""
