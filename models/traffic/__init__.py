"""Road traffic, as moving loads: one module for each code."""
