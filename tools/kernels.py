"""Kernels that can start side by side.

Jupyter picks a kernel's ports a moment before the kernel opens them. Another kernel may take one
in between, and the first then dies. Sockets in files with unique names cannot clash in that way.
"""

import sys
import tempfile
import uuid
from pathlib import Path
from typing import Any

from jupyter_client.manager import AsyncKernelManager, KernelManager


def _own_sockets() -> dict[str, Any]:
    if sys.platform == "win32":  # There Jupyter has only ports.
        return {}
    name = f"kernel-{uuid.uuid4().hex[:12]}"  # A socket's whole path must fit in about 100 bytes.
    return {"transport": "ipc", "ip": str(Path(tempfile.gettempdir()) / name)}


class Manager(KernelManager):
    def __init__(self, **options: Any) -> None:
        super().__init__(**_own_sockets(), **options)


class AsyncManager(AsyncKernelManager):
    def __init__(self, **options: Any) -> None:
        super().__init__(**_own_sockets(), **options)
