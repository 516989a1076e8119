from partlab import Algorithm, make_room


class A(Algorithm):
    def serve(self, board, small, large):
        import rule

        make_room(board, *((large, small) if rule.FLIP else (small, large)))

    def report(self):
        import rule

        return {"flip": rule.FLIP}
