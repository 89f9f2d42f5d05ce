"""From a drawing to the bytes of a picture."""

import io
from collections.abc import Callable

import matplotlib.style
from matplotlib.figure import Figure

# Without a date and with a fixed salt, one command gives the same file every time.
METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
STYLE = {"font.size": 10, "axes.titlesize": 11, "legend.frameon": False, "svg.hashsalt": "certify"}
DPI = 200


def render(draw: Callable[[], Figure], kind: str) -> bytes:
    """A user's matplotlibrc is set aside, since it could undo the contrasts or call for LaTeX."""
    buffer = io.BytesIO()
    with matplotlib.style.context(["default", STYLE]):
        draw().savefig(buffer, format=kind, dpi=DPI, metadata=METADATA[kind], bbox_inches="tight")
    return buffer.getvalue()
