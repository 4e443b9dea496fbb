"""Settings for the whole test run, notebooks included."""

import os

import nbval.kernel
import pytest

from tools import kernels

# The tests run side by side, so a thread for every core in each would only get in the way.
for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")

# nbval has no setting for how its kernels are reached.
nbval.kernel.KernelManager = kernels.Manager


@pytest.fixture(scope="session", autouse=True)
def _private_memory_of_the_last_course(tmp_path_factory: pytest.TempPathFactory) -> None:
    os.environ["JUPYTER_DATA_DIR"] = str(tmp_path_factory.mktemp("jupyter"))
