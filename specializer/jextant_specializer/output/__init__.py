"""The output folder: which files jextant may write there, and writing them."""
