"""Measurements for docs/performance.md. Run them from the root of the repository."""
