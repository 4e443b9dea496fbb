"""A Jupyter pre-save hook, so that a reopened notebook shows pictures and not dead widgets."""

from typing import Any

__all__ = ["drop_live_widgets"]

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def drop_live_widgets(model: dict[str, Any], **_: Any) -> None:
    """Remove references to widgets, which die with their kernel, from a notebook being saved.

    Each explorer's output also holds a picture, which Jupyter then shows instead of
    "model not found". Use it as `c.FileContentsManager.pre_save_hook`.
    """
    if model.get("type") != "notebook" or not model.get("content"):
        return
    notebook = model["content"]
    notebook.get("metadata", {}).pop("widgets", None)
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(_WIDGET_VIEW, None)
