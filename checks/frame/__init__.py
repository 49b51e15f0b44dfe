"""The rules for buried frames, after the CHAMOA-PICF manual."""
