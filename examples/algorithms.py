"""partlab duel examples/algorithms.py doubling -l 4 -k 64"""

from partlab import Algorithm, make_room


class Homesick(Algorithm):
    """Meet on the server where more of the two pieces' vertices started, if there is room."""

    deterministic = True

    def serve(self, board, small, large):
        def natives(server):
            return small.colors.get(server, 0) + large.colors.get(server, 0)

        if natives(small.server) > natives(large.server):
            make_room(board, guest=large, host=small)
        else:
            make_room(board, guest=small, host=large)
