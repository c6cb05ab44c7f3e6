"""Step 3: which classes, and which placement, gain most within one method's size limit."""
