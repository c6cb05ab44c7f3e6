"""Times the dashboard's pages on a store, and on one with ten times the sites."""
