"""Equal labels that may be two vertices, and different ones that may be one."""

import json

import networkx as nx
import pytest
from typer.testing import CliRunner

from partlab import InputError, optimum, replay
from partlab.cli.app import app

ROWS = "0,0\n1,1\n1,2\n2,1\n3,3\n0,2\n"
PAIRS = [(0, 0), (1, 1), (1, 2), (2, 1), (3, 3), (0, 2)]
WARNING = "may be bipartite"
TWO_KINDS = """user_id,item_id userId,movieId userid,itemid uid,iid customer,product drug,gene
    author_id,paper_id student,course source_user,target_item train_user,train_item user,topic
    patient_no,treatment_no user_idx,item_idx 用户,商品"""
ONE_KIND = """src,dst from,to source,target node1,node2 user_a,user_b usera,userb u,v i,j x,y V1,V2
    src_id,dst_id srcid,dstid FromNodeId,ToNodeId fromuser,touser user_id,friend_id uid1,uid2
    follower,followee citing,cited payer,payee user_id,other_user_id home_team,away_team
    employee_id,manager_id pickup_zone,dropoff_zone start,end winner,loser ego,alter id,parent_id
    mentor,mentee user,user"""


def game(source, **options):
    return list(replay("greedy", source, **options).trace.steps())


@pytest.mark.parametrize("command", [["replay", "greedy"], ["opt"]])
def test_the_flag_keeps_users_and_items_apart(inputs, command):
    def run(*flags):
        done = CliRunner().invoke(app, [*command, str(inputs / "user_item.csv"), "--json", *flags])
        return json.loads(done.stdout)

    merged, apart = run(), run("--bipartite")
    assert (merged["vertices"], apart["vertices"]) == (4, 8)
    assert WARNING in str(merged["notes"])
    assert "warning" not in str(apart["notes"])


@pytest.mark.parametrize("header", TWO_KINDS.split())
def test_two_kinds_get_a_warning(save, notes, header):
    assert WARNING in notes(save(f"{header}\n{ROWS}"))


@pytest.mark.parametrize("header", ONE_KIND.split())
def test_two_roles_of_one_kind_get_none(save, notes, header):
    assert WARNING not in notes(save(f"{header}\n{ROWS}"))


def test_the_warning_needs_columns_that_count_from_one_number(save, notes):
    assert "both count from 1" in notes(save("user,item\n1,2\n2,1.0\n"), columns="item,user")
    assert WARNING not in notes(save("user,item\n0,2\n1,3\n1,2\n"))
    assert WARNING not in notes(save("user,item\nann,tea\nann,jam\n"), header=True)


def test_the_sides_are_numbered_one_after_the_other(save, inputs):
    shifted = game([(u, 4 + v) for u, v in PAIRS])
    named = [(f"x{u}", f"x{v}") for u, v in PAIRS]
    assert game(inputs / "user_item.csv", bipartite=True, sort_by_time=True) == shifted
    assert game(save(ROWS.replace("1,1", "01,1.0")), bipartite=True) == shifted
    assert game(save("".join(f"{u},{v}\n" for u, v in named)), bipartite=True) == shifted
    for pairs in PAIRS, named, [(u - 9, v - 9) for u, v in PAIRS]:
        assert game(pairs, bipartite=True) == shifted
    assert optimum([(1, 1), ("1", "a"), ("b", 1)], bipartite=True).input.vertices == 5


def test_a_placement_names_the_sides(save):
    start = save("1:a 0\n2:a 1\n1:b 1\n2:b 0\n", "start.txt")
    found = optimum(save("a a\nb b\n"), bipartite=True, placement=start)
    assert (found.input.labels, found.upper) == (("1:a", "2:b", "1:b", "2:a"), 2)


@pytest.mark.parametrize("options", [{}, {"columns": "1,2"}])
@pytest.mark.parametrize("rows", ["1 1\n2 1\n2 2\n", "0 0\n1 0\n1 1\n"])
def test_konect_sides_are_separated_once(save, notes, rows, options):
    path = save(f"% bip unweighted\n{rows}")
    assert game(path, bipartite=True, **options) == game([(0, 2), (1, 2), (1, 3)])
    assert ("--bipartite" in notes(path, **options)) == bool(options or "0" in rows)


def test_sources_that_have_no_sides(inputs):
    trace = replay("greedy", PAIRS).trace
    for source in inputs / "pajek.net", nx.Graph(PAIRS), [{0, 1}], trace:
        with pytest.raises(InputError, match="bipartite"):
            optimum(source, bipartite=True)


@pytest.mark.parametrize(
    ("label", "alike"),
    [
        ("web", "Web"),
        ("straße", "STRASSE"),
        ("web", "\uff57eb"),
        ("7", "\uff17"),
        ("web.org", "web.org."),
        ("web", "\x1b[32mweb\x1b[0m"),
        ("web", "\x1b[01;31m\x1b[KWEB.\x1b[m\x1b[K"),
    ],
)
def test_labels_that_look_alike_get_a_note(save, label, alike):
    path = save(f"src,dst\n{label},db\ndb,mail\nmail,{alike}\n")
    start = {label: 0, alike: 0, "db": 1, "mail": 1}
    for placement in "label", "shuffled", start:
        read = optimum(path, placement=placement).input
        assert read.vertices == 4
        assert f"{label!r} and {alike!r} count as two vertices" in read.notes[-1]


def test_lookalikes_are_counted_and_others_get_no_note(notes):
    assert "the first of 2 such pairs" in notes([("a", "A"), ("b", "b."), ("a", "b.")])
    assert "two vertices" not in notes([("a.b", "ab"), ("é", "e\u0301"), ("e", "a1")])
