"""Pictures of proximal steps."""
