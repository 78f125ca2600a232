"""Forms of the registry. Their sections also lay out each record's page."""
