"""Turn a spec into a player: names, users' files and options, and programs behind `exec:`."""
