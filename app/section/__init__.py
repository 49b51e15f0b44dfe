"""The study of one section under given forces."""
