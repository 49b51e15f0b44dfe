"""The keys of each kind, told to editors and to readers. All follows from the validators."""
