"""The game: rules, pieces, board, referee, traces and edge files."""
