"""Anchorage zones, by the simplified methods of the codes."""
