"""The zone round anchors: its statics, and its finite elements."""
