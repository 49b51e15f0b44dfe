"""A ribbed deck or a box as folded plates."""
