"""What the studies of a beam and of a section share."""
