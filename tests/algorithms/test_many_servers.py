import cProfile
import pstats

import pytest

from partlab import duel


@pytest.mark.parametrize("name", ["ilp-deterministic", "ilp-randomized"])
@pytest.mark.parametrize(("adversary", "k", "servers"), [("planted", 2, 200), ("doubling", 8, 50)])
def test_four_times_the_servers_take_about_four_times_the_calls(name, adversary, k, servers):
    def calls(count):
        profile = cProfile.Profile()
        profile.runcall(duel, name, adversary, count, k)
        found = pstats.Stats(profile).stats.items()
        return sum(entry[1] for (path, _, _), entry in found if "ilp" in path)

    assert calls(4 * servers) < 8 * calls(servers)  # halfway between linear and quadratic
