"""Many studies at once: a stock of files, or one file with some keys varied."""
