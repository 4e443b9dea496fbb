"""The kernels of the tests and tools start even if another takes the port that was free."""

import socket
import sys

import nbformat
import pytest
from jupyter_client.connect import LocalPortCache
from nbval.kernel import CURRENT_ENV_KERNEL_NAME, RunningKernel

from tools.notebook import execute

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Kernels need ports on Windows.")


@pytest.fixture(autouse=True)
def _the_chosen_port_is_taken(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as rival:
        port = rival.getsockname()[1]
        monkeypatch.setattr(LocalPortCache, "find_available_port", lambda self, ip: port)
        yield


def test_a_notebook_runs(tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("print(6 * 7)")])
    execute(notebook, tmp_path)
    assert notebook.cells[0].outputs[0].text == "42\n"


def test_nbval_gets_its_kernel(tmp_path):
    kernel = RunningKernel(CURRENT_ENV_KERNEL_NAME, cwd=str(tmp_path))
    assert kernel.is_alive()
    kernel.stop()
