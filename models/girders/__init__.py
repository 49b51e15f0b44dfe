"""Girders under a slab: their shell model, and the simplified sharing of traffic."""
