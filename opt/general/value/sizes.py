from ....game.general.rules import GeneralRules
Partition = tuple[int, ...]
MOST_WORK_FUNCTIONS=10**6
MOST_STATES=2*10**7
def partitions(rules: GeneralRules) -> list[Partition]:
    found: list[Partition] = [()]
    for _ in range(rules.vertices):
        found = [
            (*p, server)
            for p in found
            for server in range(min(len(set(p)) + 1, rules.servers))
            if p.count(server) < rules.capacity
        ]
    return sorted(found, key=lambda p: max(map(p.count, p)))
