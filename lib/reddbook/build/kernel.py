"""The kernel that notebooks run in: always this Python, whatever kernels the user has installed."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager


def kernel_manager(folder: Path) -> type[AsyncKernelManager]:
    """A kernel manager class whose kernels start in `folder`."""

    class Manager(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            launch = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
            return KernelSpec(argv=[*launch, "--HistoryManager.enabled=False"], language="python")

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            # One thread a kernel: jobs are the parallelism, and sums come out the same on any machine.
            threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
            options |= {"cwd": str(folder), "env": os.environ | threads, "stderr": subprocess.DEVNULL}
            await super().start_kernel(**options)

    return Manager
