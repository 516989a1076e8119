"""The algorithms of Sections 2 to 6. docs/ilp.md explains them, and leads to the code."""
