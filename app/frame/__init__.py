"""The study of a buried frame: a closed box on a raft, or an open portal on footings."""
