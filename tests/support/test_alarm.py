import sys
import time

import pytest
from helpers import run

from partlab import InputError, attack
from partlab.support.alarm import Alarm, Overrun


@pytest.fixture
def slow_module(tmp_path, monkeypatch):
    (tmp_path / "slow_module.py").write_text("import time\ntime.sleep(0.3)\nWHOLE = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    yield "slow_module"
    sys.modules.pop("slow_module", None)


def stopped(action):
    alarm = Alarm()
    with alarm.armed(), pytest.raises(Overrun):
        alarm.call(0.05, action)


def test_a_library_is_imported_whole_before_the_limit_strikes(slow_module, monkeypatch):
    monkeypatch.setattr("partlab.support.alarm.is_library", lambda name, _: name == slow_module)
    stopped(lambda: (__import__(slow_module), time.sleep(60)))
    assert sys.modules[slow_module].WHOLE


def test_a_users_own_module_is_stopped(slow_module):
    stopped(lambda: __import__(slow_module))
    assert slow_module not in sys.modules


def test_a_limit_shorter_than_the_import_of_numpy_gives_marked_cells():
    done = run("score", "greedy", "-l", 8, "-k", 256, "--time-limit", 0.05)
    assert (done.returncode, done.stderr) == (0, "")
    assert "† marks a search that the time limit ended early." in done.stdout


def test_a_file_that_never_finishes_loading_is_shown(tmp_path):
    (path := tmp_path / "stuck.py").write_text("import time\ntime.sleep(600)\n")
    with pytest.raises(InputError, match=r"(?s)not ready to play.*stuck.py\", line 2"):
        attack(str(path), 2, 2, time_limit=0.01)
