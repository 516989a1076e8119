"""Run the same supervised workers on a Dask cluster."""

import atexit
import os
import shutil
import tempfile
import threading
from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...game.errors import InputError
from .jobs import Outcome
from .local import Batch, Task, Worker
from .sources import own_digest

_on_this_thread = threading.local()


@dataclass(frozen=True)
class Bundle:
    """Plug-in files by absolute path. A worker lays them out again under a folder of its own."""

    name: str
    cwd: str
    home: str
    files: dict[str, bytes]
    partlab: str


def run_on_cluster(tasks: Sequence[Task], address: str) -> Generator[Batch, None, None]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install the extra: pip install '.[dask]'"
        ) from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    files = {path: Path(path).read_bytes() for path in {f for task in tasks for f in task.files}}
    bundle = Bundle(os.urandom(8).hex(), os.getcwd(), str(Path.home()), files, own_digest())
    with client:
        shared = client.submit(_same, bundle)  # unlike scattered data, it survives a dead worker
        futures = client.map(_run, tasks, bundle=shared, pure=False)
        index = {future.key: position for position, future in enumerate(futures)}
        for done in dask.as_completed(futures, loop=client.loop).batches():
            batch = []
            for future in done:
                try:
                    outcome = future.result()
                except dask.KilledWorker as error:
                    outcome = Outcome("died", 0, str(error))
                except ImportError as error:
                    raise InputError(
                        f"a worker lacks partlab ({error}); install it there"
                    ) from None
                batch.append((index[future.key], outcome))
            yield batch


def _same(bundle: Bundle) -> Bundle:
    return bundle


def _run(task: Task, bundle: Bundle) -> Outcome:
    if bundle.partlab != own_digest():
        raise InputError("a worker has another version of partlab; install the same everywhere")
    state = vars(_on_this_thread)
    if state.get("name") != bundle.name:
        if state:
            state["worker"].close()
            shutil.rmtree(state["root"], ignore_errors=True)
        root = tempfile.mkdtemp(prefix="partlab-")
        atexit.register(shutil.rmtree, root, ignore_errors=True)
        _under(root, bundle.cwd).mkdir(parents=True, exist_ok=True)
        for path, content in bundle.files.items():
            copy = _under(root, path)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
            copy.chmod(0o755)
        state.update(name=bundle.name, root=root, worker=Worker(str(_under(root, bundle.cwd))))

    def moved(spec: str) -> str:
        """Relative paths work as they are, from the copy of the working folder."""
        spec = bundle.home + spec[1:] if spec.startswith("~/") else spec
        for path in task.files:
            spec = spec.replace(path, str(_under(state["root"], path)))
        return spec

    job = replace(
        task.job, algorithm=moved(task.job.algorithm), adversary=moved(task.job.adversary)
    )
    files = tuple(str(_under(state["root"], path)) for path in task.files)
    worker: Worker = state["worker"]
    return worker.run(replace(task, job=job, files=files))


def _under(root: str, path: str) -> Path:
    return Path(root, *Path(path).parts[1:])
