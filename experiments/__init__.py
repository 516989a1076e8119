"""Many games. Each folder may import only those before it in docs/development.md."""
