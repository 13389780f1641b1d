"""How results look: pages, styles and charts; files, text and JSON."""
