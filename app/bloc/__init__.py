"""The BLOC language of CHAMOA, read into the keys of a frame's study."""
