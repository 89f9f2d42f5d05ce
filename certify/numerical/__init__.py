"""Floating-point evidence. Nothing here proves anything, and nothing that proves imports it."""
