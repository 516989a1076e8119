import shutil
import subprocess
import sys
import zipfile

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


def test_every_public_name_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text()
    assert [name for name in partlab.__all__ if f"`{name}" not in manual] == []
