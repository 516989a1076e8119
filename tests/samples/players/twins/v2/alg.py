import rule

from partlab import Algorithm, make_room


class A(Algorithm):
    deterministic = True

    def serve(self, board, small, large):
        make_room(board, *((large, small) if rule.FLIP else (small, large)))
