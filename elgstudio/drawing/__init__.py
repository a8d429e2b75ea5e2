"""Plain shapes that know no toolkit. The canvas paints them, and so does the SVG writer."""
