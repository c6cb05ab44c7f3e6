"""Serves the store as web pages, as JSON tables and as Prometheus metrics."""
