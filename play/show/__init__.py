"""`show`: one recorded game, step by step, as text, as rows and as a page."""
