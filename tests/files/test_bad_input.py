"""Whatever a file holds, the only outcomes are a result and an InputError."""

import gzip
import json
from contextlib import suppress
from copy import deepcopy

import pytest
from helpers import SAMPLES
from hypothesis import example, given, settings
from hypothesis import strategies as st

from partlab import InputError, optimum, plot, replay, verify
from partlab.files.formats.traces import load_trace
from partlab.files.numbering import number
from partlab.files.reading import FORMATS, read_requests
from partlab.files.text import read_text

SEEDS = {path.name: path.read_text() for path in sorted((SAMPLES / "inputs").iterdir())} | {
    "dimacs": "c x\np edge 3 2\ne 1 2\ne 2 3\n",
    "metis": "3 2 011\n7 2 1\n7 1 1 3 1\n7 2 1\n",
    "bipartite": "% bip unweighted\n% 2 2 2\n1 1\n2 1\n",
    "matrix": "*Vertices 3 1\n*Matrix\n1 1\n*Arcslist\n1 2 3\n",
    "dates": "date time a b\n1/2/2024 9:00 PM 0 1\n1/3/2024 10:00:01 AM 1 2\n",
    "gml": 'graph [\nnode [ id 0 label "a" ]\nnode [ id 1 ]\nedge [ source 0 target 1 ]\n]\n',
    "graphml": '<graphml><graph><node id="0"/><edge source="0" target="0"/></graph></graphml>',
    "gexf": '<gexf><graph><edges><edge source="0" target="1" start="1"/></edges></graph></gexf>',
}
BITS = [
    *'019 ,;|\t\n\r"#%-.:{}[]()*\0\x1a\ufeff\x85²٣',
    "\n\n",
    "```",
    "Total",
    "NA",
    "-1",
    "1e999",
]
BITS += ["9" * 30, "9" * 5000, "sep=", "source", "time", "2024-01-01", "*Edges", "#N/A", ""]
BITS = st.sampled_from(BITS)


@st.composite
def damaged(draw, seeds):
    text = draw(st.sampled_from(seeds))
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(text)))
        text = text[:start] + draw(BITS) + text[start + draw(st.sampled_from([0, 1, 3, 999])) :]
    return text


def texts(seeds):
    return damaged(seeds) | st.lists(BITS, max_size=30).map("".join)


OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "columns": st.sampled_from(["1,2", "3,2", "source,target"]),
        "header": st.booleans(),
        "odd_rows": st.sampled_from(["keep", "skip"]),
        "by_time": st.sampled_from([True, 1, 9, "time"]),
        "strict": st.booleans(),
    },
)


@pytest.fixture(scope="module")
def noise(tmp_path_factory):
    def write(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    path = tmp_path_factory.mktemp("noise") / "noise"
    return write


def read_or_refuse(path, placement="label", **options):
    with suppress(InputError):
        requests = read_requests(path, **options)
        numbered = number(requests, None, None, None, placement, 0)
        assert len(numbered.ends) == 2 * len(requests.lines)
        assert all(0 <= vertex < numbered.rules.vertices for vertex in numbered.ends)


@pytest.mark.parametrize("name", SEEDS)
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_damaged_files(noise, name, data):
    read_or_refuse(noise(data.draw(damaged([SEEDS[name].replace("9000000", "9")]))))


@given(texts([text for name, text in SEEDS.items() if "csv" in name or "out" in name]), OPTIONS)
def test_tables_under_any_options(noise, content, options):
    read_or_refuse(noise(content), **options)


@given(texts(list(SEEDS.values())), st.sampled_from(FORMATS))
def test_any_file_as_any_format(noise, content, format):
    read_or_refuse(noise(content), format=format)


@given(
    st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"\xfd7zXZ\0", gzip.compress(b"0 1")[:10]]),
    st.binary(max_size=40),
)
def test_any_bytes(noise, start, rest):
    read_or_refuse(noise(start + rest))


@given(texts(["0\n1\n0\n1\n", "vm,server\n0,a\n1,b\n2,a\n3,b\n", ",server,v\n0,0,0\n1,1,1\n"]))
@example(",server,v\n0\n1,1,1\n")
def test_placements(noise, content):
    read_or_refuse([(0, 1), (2, 3)], noise(content))


def records_of(name):
    return [json.loads(line) for line in (SAMPLES / name).read_text().splitlines()]


def places(value, path=()):
    """The path to each value inside, and to the first two items of each list."""
    inside = value if isinstance(value, dict) else range(2) if isinstance(value, list) else ()
    for key in inside if value else ():
        yield (*path, key)
        with suppress(IndexError):
            yield from places(value[key], (*path, key))


def edited(records, path, value):
    inside = records = deepcopy(records)
    for key in path[:-1]:
        inside = inside[key]
    inside[min(path[-1], len(inside) - 1) if isinstance(inside, list) else path[-1]] = value
    return "".join(json.dumps(record) + "\n" for record in records)


JSON = st.recursive(
    st.sampled_from([None, True, 0.5, float("nan"), 10**19, 10**4000, "\ud800", "1/3", "9" * 5000])
    | st.integers(-2, 5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["upper"]), inner),
    max_leaves=4,
)


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.glob("*-v1*.jsonl")))
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_traces_and_certificates(noise, name, data):
    records = records_of(name)
    line = data.draw(st.sampled_from([0, 1, len(records) - 1]))
    place = data.draw(st.sampled_from(list(places(records[line], (line,)))))
    changed = JSON.map(lambda value: edited(records, place, value))
    path = noise(data.draw(changed | damaged([(SAMPLES / name).read_text()])))
    read_or_refuse(path)
    with suppress(InputError):
        found = verify(path)
        assert found.valid or "line" in found.problem


@pytest.mark.parametrize("wrong", [True, 0.5, [[[]]], {"x": 1}, 10**400])
@pytest.mark.parametrize("name", ["trace-v1.jsonl", "certificate-v1.jsonl"])
def test_a_wrong_value_anywhere_is_refused(noise, name, wrong):
    records = records_of(name)
    for line in 0, 1, len(records) - 1:
        for place in places(records[line], (line,)):
            if (place[-1], wrong) == ("seed", 10**400):
                continue
            path = noise(edited(records, place, wrong))
            with suppress(InputError):
                assert not verify(path).valid, place
            if (place[-1], wrong) != ("opt", {"x": 1}):  # OPT's keys may be left out
                with pytest.raises(InputError, match="line"):
                    load_trace(read_text(path))


def test_plot_refuses_an_odd_opt(inputs):
    with pytest.raises(InputError, match='line 3: "opt" must be a JSON object'):
        plot(inputs / "odd_opt.jsonl")


def test_a_trace_with_fewer_steps_than_it_declares_is_refused(save):
    lines = (SAMPLES / "trace-v1.jsonl").read_text().splitlines(True)
    with pytest.raises(InputError, match="declares 45 steps, but the file holds 2"):
        optimum(save("".join(lines[:3] + lines[-1:])))


@pytest.mark.parametrize("unit", ["1", "1.", " ", " {'", "1 #", '""', "A", "-", "[", "total "])
def test_long_cells(save, unit):
    """A quadratic pattern would need hours for these, and so stall the test."""
    cell = unit * (500_000 // len(unit)) + "x"
    for content in f"0,1\n1,2\n{cell},2\n", f"source,target\n0,1\n1,{cell}\n", f"{cell}\n0 1\n":
        read_or_refuse(path := save(content))
        read_or_refuse([(0, 1)], path)


def test_limits_are_named(save):
    with pytest.raises(InputError, match=r"line 2: .*limit of 10,000 characters"):
        optimum(save(f"0,1\n{'1' * 40_000}x,2\n"))
    with pytest.raises(InputError, match=r"line 2: .*limit of 1,048,576 bytes"):
        optimum(save(f"0,1,a\r\n1,2,{'a' * 2**20}\r\n"))
    assert optimum(save(f"0,1,{'a' * 999}\r" * 2000)).input.requests == 2000


@pytest.mark.parametrize("huge", [10**19, 10**5000, -(10**5000)], ids=["20", "5001", "negative"])
@pytest.mark.parametrize("name", ["servers", "k", "format", "columns", "encoding"])
def test_huge_arguments(inputs, name, huge):
    with pytest.raises(InputError):
        replay("greedy", inputs / "plain.txt", **{name: huge})
