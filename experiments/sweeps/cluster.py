"""Run the same supervised workers on a Dask cluster."""

import atexit
import logging
import os
import shutil
import tempfile
import threading
import time
from collections.abc import Awaitable, Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...support.errors import InputError
from .jobs import Outcome
from .local import Batch, Task, Worker
from .sources import own_digest

PATIENCE_SECONDS = 30.0
_POLL_SECONDS = 0.2
_CHUNK = 5000  # runs handed over at once; a million would keep the scheduler silent for minutes
_RESUME = "The finished runs are stored, so the same command resumes"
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
    import asyncio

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
    try:
        yield from _gather(dask, client, tasks, bundle, address)
    except InputError:
        raise
    except ImportError as error:
        raise InputError(f"a worker lacks partlab ({error}); install it there") from None
    except (Exception, asyncio.CancelledError) as error:  # Dask has many ways to say this
        raise InputError(
            f"lost the Dask cluster at {address} ({type(error).__name__}: {error}). {_RESUME}"
        ) from None
    finally:
        _close(client)


def _close(client: Any) -> None:
    """A client that has lost its scheduler would log tracebacks, which add nothing to our error."""
    logger = logging.getLogger("distributed.client")
    disabled, logger.disabled = logger.disabled, True
    try:
        with suppress(OSError):
            client.close(timeout=2)
    finally:
        logger.disabled = disabled


def _gather(
    dask: Any, client: Any, tasks: Sequence[Task], bundle: Bundle, address: str
) -> Generator[Batch, None, None]:
    """Polls, because Dask waits for ever for a worker, or for a scheduler that has gone silent."""
    shared = client.submit(_same, bundle)  # unlike scattered data, it survives a dead worker
    completed = dask.as_completed(loop=client.loop)
    waiting: dict[str, int] = {}
    sent, staffed = 0, time.monotonic()
    while waiting or sent < len(tasks):
        if len(waiting) < _CHUNK and sent < len(tasks):
            futures = client.map(_run, tasks[sent : sent + _CHUNK], bundle=shared, pure=False)
            waiting |= {future.key: index for index, future in enumerate(futures, sent)}
            completed.update(futures)
            sent += len(futures)
            del futures
        done = completed.next_batch(block=False)
        batch = []
        try:
            for future in done:
                try:
                    outcome = client.sync(_answer, client, future)
                except dask.KilledWorker as error:
                    outcome = Outcome("died", 0, str(error))
                batch.append((waiting.pop(future.key), outcome))
        finally:
            if batch:
                yield batch
        if done:
            staffed = time.monotonic()
            continue
        time.sleep(_POLL_SECONDS)
        if client.sync(_answer, client, _threads(client)):
            staffed = time.monotonic()
        elif time.monotonic() - staffed > PATIENCE_SECONDS:
            raise InputError(
                f"the Dask scheduler at {address} has had no workers for {PATIENCE_SECONDS:g} s; "
                f"start one with `dask worker {address}`. {_RESUME}"
            )


async def _answer(client: Any, question: Awaitable[Any]) -> Any:
    """Wait on the client's event loop, but only while there is hope."""
    import asyncio

    asked = asyncio.ensure_future(question)
    try:
        for _ in range(round(PATIENCE_SECONDS / _POLL_SECONDS)):
            await asyncio.wait([asked], timeout=_POLL_SECONDS)
            if client.status != "running":
                raise ConnectionError("its scheduler closed the connection")
            if asked.done():
                return asked.result()
        raise TimeoutError(f"no answer within {PATIENCE_SECONDS:g} s")
    finally:
        asked.cancel()


async def _threads(client: Any) -> Any:
    return await client.nthreads(asynchronous=True)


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
