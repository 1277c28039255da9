"""What a model gives, and the shapes in which that is stored and sent."""
