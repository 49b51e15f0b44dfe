"""A continuous deck as a beam: its geometry, its stations, its frame and its influence lines."""
