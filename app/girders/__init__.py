"""The study of girders under a slab."""
