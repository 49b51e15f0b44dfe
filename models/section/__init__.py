"""Cross-sections: outlines, their properties, and their behaviour in torsion."""
