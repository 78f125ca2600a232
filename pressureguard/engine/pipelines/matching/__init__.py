"""Two in-line inspection runs of a line: aligned on their girth welds, their defects paired, and the growth between."""
