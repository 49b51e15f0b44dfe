"""The study of an anchorage zone, by the code's method and by finite elements."""
