"""The study of a deck as a continuous beam."""
