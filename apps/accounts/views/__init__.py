"""Pages of organisations, sites, members and one's own account."""
