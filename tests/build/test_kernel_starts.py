import os
from concurrent.futures import ThreadPoolExecutor

from jupyter_core.utils import run_sync

from reddbook.build.run.kernel import Kernel

# All at once they need about 12 GB, which a laptop may not have.
STARTS = 200 if os.environ.get("CI") else 8


def test_kernels_started_together_each_answer_on_their_own_ports():
    def start(_):
        kernel = Kernel()
        kernels.append(kernel)
        kernel.connect()
        pids = {"pids": "__import__('os').getpid(), __import__('os').getppid()"}
        reply = run_sync(kernel.client.execute_interactive)("", user_expressions=pids, timeout=300)
        assert str(kernel.process.pid) in reply["content"]["user_expressions"]["pids"]["data"]["text/plain"]
        return kernel.client.shell_port, kernel.client.iopub_port

    kernels = []
    try:
        with ThreadPoolExecutor(STARTS) as pool:
            ports = [port for pair in pool.map(start, range(STARTS)) for port in pair]
    finally:
        for kernel in kernels:
            kernel.close()
    assert len(set(ports)) == 2 * STARTS
