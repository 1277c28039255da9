"""What several families of models build on."""
