from pathlib import Path

from partlab import Algorithm, make_room


class C(Algorithm):
    deterministic = True

    def __init__(self, table: str = ""):
        self.flip = Path(table).read_text().strip() == "1"

    def serve(self, board, small, large):
        make_room(board, *((large, small) if self.flip else (small, large)))
