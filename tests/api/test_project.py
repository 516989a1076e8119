import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import fields, is_dataclass

from helpers import LEVELS, ROOT

import partlab


def test_the_wheel_holds_every_source_file_and_runs_beside_users_scripts(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        held = {name for name in wheel.namelist() if name.startswith("partlab/")}
        wheel.extractall(tmp_path / "site")
    assert held == {
        f"partlab/{path.relative_to(ROOT).as_posix().removeprefix('api/')}"
        for folder in LEVELS
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and path.suffix != ".pyc"
    }

    duel = "duel algorithms.py adversary.py -l 4 -k 16".split()  # noqa: SIM905
    site = str(tmp_path / "site")
    code = (
        f"import sys; sys.path.insert(1, {site!r}); import partlab.cli.app as app; "
        f"assert app.__file__.startswith({site!r}); app.main()"
    )
    output = subprocess.check_output([sys.executable, "-c", code, *duel], cwd=ROOT / "examples")
    assert b"(exact)" in output


def test_the_docstrings_name_every_field_of_every_result():
    plain = {"algorithm", "adversary", "servers", "k", "epsilon", "capacity", "seed"}
    missing = []
    for name in set(partlab.__all__) - {"__version__"}:
        public = getattr(partlab, name)
        assert not public.__doc__.startswith(f"{name}("), name  # which a dataclass makes up
        told = "".join(base.__doc__ or "" for base in getattr(public, "__mro__", ()))
        own = {field.name for field in fields(public)} if is_dataclass(public) else set()
        missing += [f"{name}.{f}" for f in own - plain if f[0] != "_" and f"`{f}`" not in told]
    assert missing == []


def test_the_pages_that_the_code_names_exist():
    files = (
        path
        for folder in [*LEVELS, "benchmarks", "tests"]
        for path in (ROOT / folder).rglob("*.py")
    )
    named = {page for path in files for page in re.findall(r"docs/[\w/-]+\.md", path.read_text())}
    assert sorted(page for page in named if not (ROOT / page).exists()) == []
