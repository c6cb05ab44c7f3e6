"""Step 5: writes the code that a plan describes. Nothing here decides whether it pays."""
