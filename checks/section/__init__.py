"""One solver for any section, reinforced or prestressed, many sections at a time."""
