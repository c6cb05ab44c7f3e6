"""Two ways to move sets along the edges of a graph. Sets are bits, and loops are compiled."""
