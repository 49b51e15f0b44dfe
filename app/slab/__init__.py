"""The study of a slab deck."""
