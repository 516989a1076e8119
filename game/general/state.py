"""Where the vertices are. Players reach this only through a board."""

from .rules import GeneralRules


class GeneralState:
    """A game's position. `where[v]` is the server of v, and `members[s]` the vertices on s."""

    def __init__(self, rules: GeneralRules, requests: int = 0) -> None:
        k = rules.k
        self.rules = rules
        self.requests = requests  # after which the game ends
        self.where = [server for server in range(rules.servers) for _ in range(k)]
        self.members = [set(range(s * k, s * k + k)) for s in range(rules.servers)]
        self.step = self.remote = self.moved = 0
        self.serving = False
        # For each vertex moved in the open step: the server it began the step on.
        self.sources: dict[int, int] = {}
        # (vertex, source, target) for the latest step that moved any, and that step.
        self.last_moves: list[tuple[int, int, int]] = []
        self.last_moved_at = 0

    @property
    def cost(self) -> int:
        return self.remote + self.rules.alpha * self.moved

    def move(self, vertex: int, server: int) -> None:
        source = self.where[vertex]
        self.sources.setdefault(vertex, source)
        self.members[source].remove(vertex)
        self.members[server].add(vertex)
        self.where[vertex] = server

    def close_step(self) -> list[tuple[int, int, int]]:
        """Charge each vertex that ends the step away from where it began, and list them."""
        where = self.where
        moves = [(v, source, where[v]) for v, source in self.sources.items() if where[v] != source]
        self.sources.clear()
        self.moved += len(moves)
        self.last_moves, self.last_moved_at = moves, self.step
        return moves
