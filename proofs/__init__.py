"""What holds for every n. `python -m proofs.symbolic` runs the part that is written in Python."""
