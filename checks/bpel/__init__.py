"""BPEL 83 and BPEL 91, revised in 1999: prestressed concrete."""
