"""A deck built in stages: their sequence, the frame of each day, and creep between them."""
