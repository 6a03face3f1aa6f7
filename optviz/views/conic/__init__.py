"""Pictures of cone programs, their duals and their models."""
