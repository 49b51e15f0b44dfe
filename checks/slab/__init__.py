"""The design and the checks of a reinforced slab, for any code."""
