"""The kernel that notebooks run in: always this Python, whatever kernels the user has installed."""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import psutil
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.launcher import launch_kernel
from jupyter_core.utils import ensure_event_loop, run_sync
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import Engine, papermill_engines

from reddbook.build.disk import discard

ENGINE = "reddbook"
_PATIENCE = 300  # seconds for a kernel to start, or to deliver a cell's output, on a busy computer
# One thread a kernel: jobs are the parallelism, and sums come out the same on any machine.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class _Client(AsyncKernelClient):
    process: "subprocess.Popen[bytes]"

    async def is_alive(self) -> bool:
        return self.process.poll() is None


class Kernel:
    """A kernel process. It ends by itself if the build is killed.

    Jupyter's own manager picks ports first and starts the kernel on them later, so kernels started
    together can be given the same port. This one binds free ports itself and then says which.
    """

    def __init__(self) -> None:
        # Private to this user, as it holds the kernel's key. Nothing in it is published.
        self._folder = tempfile.TemporaryDirectory(prefix="reddbook-kernel-", ignore_cleanup_errors=True)
        self._connection = Path(self._folder.name) / "kernel.json"
        # A profile of its own keeps the user's IPython start-up files out of the results.
        environment = os.environ | _ONE_THREAD | {"IPYTHONDIR": self._folder.name}
        command = [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", str(self._connection)]
        self.process = launch_kernel(
            [*command, "--HistoryManager.enabled=False", "--InteractiveShellApp.ignore_cwd=True"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=environment,
        )
        self.client: Any = None

    def connect(self) -> None:
        """Call this from the thread that will use the kernel."""
        # Windows's default loop cannot watch zmq's sockets, and a thread keeps the first loop that it is given.
        ensure_event_loop(prefer_selector_loop=True)
        deadline = time.monotonic() + _PATIENCE
        while self.client is None:
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("it did not start")
            try:
                ports = json.loads(self._connection.read_text(encoding="utf-8"))
            except (OSError, ValueError):
                time.sleep(0.02)
                continue
            self.client = _Client()
            self.client.process = self.process
            self.client.load_connection_info(ports)
        self.client.start_channels(stdin=False, hb=False, control=False)
        self.client.allow_stdin = False
        run_sync(self.client.wait_for_ready)(timeout=_PATIENCE)

    @property
    def megabytes(self) -> float:
        with suppress(psutil.Error):
            return float(max(process.memory_info().rss for process in self._family()) / 1e6)
        return float("inf")

    def _family(self) -> list[psutil.Process]:
        # On Windows a virtual environment's python.exe is a launcher, and the kernel is its child.
        process = psutil.Process(self.process.pid)
        return [*process.children(recursive=True), process]

    def kill(self) -> None:
        """Safe from any thread."""
        if self.process.poll() is None:
            with suppress(psutil.Error):
                for process in self._family():
                    with suppress(psutil.Error):
                        process.kill()
        self.process.wait()

    def close(self) -> None:
        self.kill()
        if self.client is not None:
            self.client.context.destroy(linger=0)
            self.client = None
        discard(self._connection.parent)
        self._folder.cleanup()


class _OnOurKernel(Engine):
    """papermill's usual engine, on a kernel that is already running."""

    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> Any:
        running = SimpleNamespace(has_kernel=True)
        client = PapermillNotebookClient(
            nb_man, km=running, kernel_name=kernel_name, record_timing=False, iopub_timeout=_PATIENCE
        )
        client.kc = options["kernel"].client
        return client.execute()


papermill_engines.register(ENGINE, _OnOurKernel)
