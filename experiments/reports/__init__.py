"""A study: many games played into a folder, with its tables and its HTML report."""
