"""Exact certificates for the extension complexity of regular polygons.

Names are loaded on first use, so that running the checker runs nothing else.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "Certificate": "certificate",
    "CertifyError": "checker.errors",
    "CosineSum": "cyclotomic",
    "Factorization": "factorization",
    "Folding": "folding",
    "Matrix": "matrix",
    "Verdict": "checker.verdict",
    "extended_formulation": "extension",
    "factorize": "folding",
    "generate": "builder",
    "load": "storage",
    "save": "storage",
    "slack_matrix": "slack",
    "verify": "certificate",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
