"""BAEL 91, revised in 1999: reinforced concrete."""
