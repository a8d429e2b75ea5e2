"""The canvas: items that paint the shapes of a graph, and gestures that edit it."""
