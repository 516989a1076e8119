"""The algorithms of Sections 2 to 6. docs/paper-map.md leads from the paper to the code."""
