"""The reader of all other tables, which has to work out their layout."""
