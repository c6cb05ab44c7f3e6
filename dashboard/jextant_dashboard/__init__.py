"""The dashboard's pages, their tables as JSON, and `/metrics`. All are read from the store."""
