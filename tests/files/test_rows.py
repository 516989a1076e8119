"""Every row is accounted for, and so is their order."""

import json

import pytest
from typer.testing import CliRunner

from partlab import InputError, optimum, replay
from partlab.cli.app import app


@pytest.mark.parametrize(
    ("name", "note", "line"),
    [
        ("sentinel.csv", "passed over 1 row, on line 9", 9),
        ("footer.csv", "passed over 1 row, on line 17", 17),
        ("empty_end.csv", "passed over 1 row, on line 6", 6),
    ],
)
def test_samples(inputs, is_reference, notes, name, note, line):
    assert is_reference(inputs / name)
    assert note in notes(inputs / name)
    with pytest.raises(InputError, match=f"line {line}: --strict"):
        optimum(inputs / name, strict=True)


TOP, UNDER_HEADER, MIDDLE, END = 0, 1, 8, 15
ODD = [
    (END, ["Total", "14", "1491"]),
    (END, ["", "Sum", "1491"]),
    (END, ["Total: 14 edges"]),
    (END, ["(14 rows)"]),
    (END, ["14"]),
    (END, ["END"]),
    (END, ["Exported by the night job"]),
    (END, ["```"]),
    (TOP, ["```csv"]),
    (UNDER_HEADER, ["id", "id", "B"]),
    (UNDER_HEADER, ["[-]", "[-]", "[B]"]),
    (UNDER_HEADER, ["", "", "B"]),
    (UNDER_HEADER, ["---", "---", "---"]),
    (UNDER_HEADER, ["3", "", "idle"]),
    (MIDDLE, ["Subtotal", "7", "700"]),
    (MIDDLE, ["-1", "-1", "-1"]),
    (MIDDLE, ["-1"]),
    (MIDDLE, ["3", "", ""]),
    (MIDDLE, ["3", "NA", "100"]),
    (MIDDLE, ["#N/A", "3", "100"]),
    (MIDDLE, ["..."]),
]


@pytest.mark.parametrize("separator", [",", "\t", " "])
@pytest.mark.parametrize("header", [["source", "target", "bytes"], ["von", "nach"]])
@pytest.mark.parametrize(("index", "row"), ODD, ids=lambda value: str(value))
def test_a_row_that_is_no_request_is_counted_and_changes_nothing(
    inputs, save, is_reference, notes, separator, header, index, row
):
    rows = [[*line.split(), "100"] for line in (inputs / "plain.txt").read_text().splitlines()]
    rows = [header, *rows]
    rows.insert(index, row if any(row[: len(header)]) else ["-", "-"])
    path = save("".join(separator.join(cells[: len(header)]) + "\n" for cells in rows))
    assert is_reference(path)
    assert f"passed over 1 row, on line {index + 1} " in notes(path)
    with pytest.raises(InputError, match=f"line {index + 1}: --strict"):
        optimum(path, strict=True)


@pytest.mark.parametrize(
    ("pattern", "head", "foot", "passed"),
    [
        ("| {} | {} |\n", "```\n| from | to |\n|:--|--:|\n", "```\n", 3),
        (" {} | {}\n", " src | dst\n-----+-----\n", "(14 rows)\n", 2),
        ("| {} | {} |\n", "+--+--+\n| u | v |\n+--+--+\n", "+--+--+\n14 rows in set\n", 4),
        ("{} {} 0,5\n", "", "Total 7,0\n", 1),
        ("{} {}\n", "16\n14\n", "", 2),
        ("28800,{},{}\n", "time,src,dst\n", "Total,105,119\n", 1),
    ],
)
def test_tables_as_tools_print_them(inputs, save, is_reference, notes, pattern, head, foot, passed):
    rows = (line.split() for line in (inputs / "plain.txt").read_text().splitlines())
    path = save(head + "".join(pattern.format(*row) for row in rows) + foot)
    assert is_reference(path)
    assert f"passed over {passed} row" in notes(path)


def requests(path, **options):
    return optimum(path, **options).input.requests


NAMED = "ann,bo,1\nbo,cy,2\ncy,di,3\ndi,ann,4\n"


@pytest.mark.parametrize(
    "content",
    [
        f"host,host,ms\n{NAMED}",
        f"{NAMED}Total,4,10\n",
        f"{NAMED}END\n",
        f"{NAMED}-9,-9,0\n",
        f"{NAMED}bo,,5\n",
    ],
)
def test_odd_rows_among_names(save, notes, content):
    path = save(f"source,target,delay\n{content}")
    assert (requests(path), optimum(path).input.vertices) == (4, 4)
    assert "passed over 1 row" in notes(path)


@pytest.mark.parametrize(
    "content",
    [
        "-1 0\n0 -2\n-2 -3\n1 2\n3 4\n",
        "sum total\ntotal count\ncount mean\nmean sum\n. ,\n",
        "ann 1\nbo 2\nann 2\ncount 3\nbo 3\n",
    ],
)
def test_rows_that_only_look_odd_are_requests(save, content):
    assert requests(save(content), header=False) == 5


@pytest.mark.parametrize(
    ("content", "default", "flag"),
    [
        ("0,1\n1,2\n-1,2\n2,3\n", 4, "skip"),
        ("0,1\n1,2\nhub,2\n2,3\n", 4, "skip"),
        ("FR,DE\nDE,IT\nNA,FR\nIT,FR\n", 4, "skip"),
        ("0,1\n1,2\n-1,-1\n2,3\n", 3, "keep"),
        ("0,1\n1,2\n2,3\nann,bo\n", 3, "keep"),
        ("src,dst\nann,bo\n#x,bo\nbo,cy\ncy,di\n", 3, "keep"),
    ],
)
def test_the_note_names_the_flag_that_decides(save, notes, content, default, flag):
    assert f"--odd-rows {flag}" in notes(path := save(content))
    assert requests(path) == default
    assert (requests(path, odd_rows="skip"), requests(path, odd_rows="keep")) == (3, 4)


@pytest.mark.parametrize("content", ["0,1\n1,2\n2 3\n3,4\n4,5\n", "a,b\nb,c\nc d\nd,e\ne,f\n"])
def test_a_damaged_request_is_not_passed_over(save, content):
    with pytest.raises(InputError, match="line 3: expected a vertex"):
        optimum(save(content))


def test_the_header_of_pandas_is_ambiguous(inputs, notes, is_reference):
    assert "--header" in notes(inputs / "pandas_header.csv")
    assert is_reference(inputs / "pandas_header.csv", header=True)


@pytest.mark.parametrize("separator", [",", " ", "\t"])
@pytest.mark.parametrize("skip", [0, 1])
def test_hashtags(inputs, save, notes, separator, skip):
    rows = (inputs / "hashtags.csv").read_text().replace(",", separator).splitlines(True)[skip:]
    read = optimum(path := save("# who tags whom\n" + "".join(rows))).input
    assert (read.vertices, read.requests) == (6, 6)
    assert "passed over 3 comment lines" in notes(path, odd_rows="skip")


def test_rows_that_all_begin_with_a_hashtag(save):
    assert requests(save("#red,#blue\n#blue,#green\n")) == 2
    with pytest.raises(InputError, match=r"only 2 rows.*--odd-rows keep"):
        optimum(path := save("#red,ann\n#blue,bo\n"))
    assert requests(path, odd_rows="keep") == 2


def test_a_request_that_was_commented_out_stays_out(save, notes):
    path = save("0,1\n#1,2\n2,3\n")
    assert requests(path, odd_rows="keep") == 2
    assert "1 comment line, on line 2" in notes(path)


def test_newest_first(inputs):
    def run(*flags):
        arguments = ["replay", "greedy", str(inputs / "newest_first.csv"), "-l", "2", "--json"]
        return json.loads(CliRunner().invoke(app, [*arguments, *flags]).stdout)

    assert run()["ratio"] == 1
    assert any("backwards" in note and "--sort-by-time" in note for note in run()["notes"])
    assert run("--sort-by-time")["ratio"] == run("--time-column", "time")["ratio"] == 4


@pytest.mark.parametrize("header", ["when;src;dst\n", ""])
@pytest.mark.parametrize(
    "times",
    [
        ("9", "10.5", "1e3"),
        ("1700000000000000001", "1700000000000000002", "1700000000000000003"),
        ("9:59:59", "10:00", "1:00 PM"),
        ("2024-01-09T10:00+02:00", "2024-01-09 09:00:00Z", "2024-01-10"),
        ("31.12.2023", "1.1.2024 9:00", "01.01.2024 10:00"),
        ("12/31/23", "1/2/24", "1/13/24"),
        ("Dec 31, 2023", "1 February 2024", "Tue, 02 Apr 2024 10:00:00 +0100"),
    ],
)
def test_times_are_compared_as_times(save, notes, header, times):
    def table(*order):
        return save(header + "".join(f"{times[i]};{2 * i};{2 * i + 1}\n" for i in order))

    assert "order" not in notes(table(0, 1, 2), columns="2,3")
    path = table(1, 2, 0)
    assert "is out of order" in notes(path, columns="2,3")
    result = replay("greedy", path, 1, 6, columns="2,3", sort_by_time=True)
    assert list(result.trace.edges()) == [(0, 1), (2, 3), (4, 5)]
    assert (result.input.last_used, result.input.last_used_line) == (3, 2 + bool(header))


@pytest.mark.parametrize(
    "content",
    [
        "% asym positive\n1 2 1 20\n3 4 1 10\n",
        "0 1 1700000020\n2 3 1700000010\n1 2 1700000000\n",
        "date,time,src,dst\n2024-01-01,10:00,0,1\n2024-01-01,9:00,2,3\n",
        '<gexf><graph><edges><edge source="0" target="1" start="2"/>'
        '<edge source="2" target="3" start="1"/></edges></graph></gexf>',
    ],
)
def test_times_in_other_places(save, notes, content):
    assert "time runs backwards" in notes(save(content))


def test_sorting_never_guesses(save, notes):
    for content, cause in [
        ("src,dst\n0,1\n", "--time-column"),
        ("time,src,dst\n1,0,1\n,1,2\n", "line 3: cannot sort"),
        ("date,src,dst\n01/02/2024,0,1\n02/01/2024,1,2\n", "day or the month first"),
    ]:
        with pytest.raises(InputError, match=cause):
            optimum(save(content), sort_by_time=True)
    assert "order" not in notes(save("src,dst,response_time\n0,1,9\n1,2,3\n"))
    assert "did not check" in notes(save("time,src,dst\ndawn,0,1\ndusk,1,2\n"))
