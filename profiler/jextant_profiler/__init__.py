"""Records, reads, merges, monitors and stores the profiles of Java programs."""
