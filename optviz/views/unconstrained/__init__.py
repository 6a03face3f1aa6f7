"""Pictures of line searches and trust regions."""
