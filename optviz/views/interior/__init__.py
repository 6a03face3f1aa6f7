"""Pictures of barriers, central paths and their neighborhoods."""
