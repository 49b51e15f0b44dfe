"""Prisms in plane stress or in three dimensions, of quadratic elements."""
