"""The design and the checks of a member, section by section, for any code."""
