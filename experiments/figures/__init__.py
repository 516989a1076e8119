"""Pictures of games and of series of points. They know nothing of claims or reports."""
