"""The worst ratio found against greedy at ℓ = 4, k = 32, by three methods with 3,000 games each."""

import partlab

GAMES, SIZES = 3000, (4, 32)

# doubling has no chance in it, so any number of its games is one.
print(f"doubling      {float(partlab.duel('greedy', 'doubling', *SIZES).ratio):.2f}")
kinds = [
    f"planted,away={a},shape={s}" for a in ("1/64", "1/16", "1/4", 1) for s in ("tree", "path")
]
games = (partlab.duel("greedy", kinds[i % len(kinds)], *SIZES, seed=i) for i in range(GAMES))
print(f"random games  {float(max(game.ratio for game in games)):.2f}")
for seed in range(3):
    worst = partlab.attack("greedy", *SIZES, budget=GAMES, seed=seed)
    print(f"attack        {float(worst.ratio):.2f}")
