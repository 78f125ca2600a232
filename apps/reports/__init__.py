"""Documents. Each goes from a context to HTML to PDF, so that its content can be checked without printing it."""
