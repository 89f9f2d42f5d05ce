"""The trusted part. It imports nothing from the rest of certify; docs/checker.md says how to read it."""
