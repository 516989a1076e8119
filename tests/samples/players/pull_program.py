"""A program that plays either side of the general model over the `exec:` protocol."""

import json
import sys


def answer(message):
    print(json.dumps(message), flush=True)


game = json.loads(input())
answer({"protocol": 1, **({} if "old" in sys.argv else {"model": game.get("model")})})
where = [v // game["k"] for v in range(game["servers"] * game["k"])]
for question in map(json.loads, sys.stdin):
    if question["type"] == "serve":
        (u, _), (_, there) = question["request"], question["servers"]
        moves = [[u, there]] if where.count(there) < game["capacity"] else []
        reply = {"moves": moves}
    else:
        moves = question["moves"]
    for vertex, server in moves:
        where[vertex] = server
    if question["type"] == "next":
        reply = {"edge": [where.index(0), where.index(1)]}
    answer({"step": question["step"], **reply})
