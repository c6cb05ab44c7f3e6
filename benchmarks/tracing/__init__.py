"""Tests that specialized classes are drop-in replacements: by tracing, and by mixing."""
