"""Tendons: their profiles, their friction and their losses."""
