"""The corpus side of the window: the live search, and all that shows or explains its hits."""
