"""The pages of a study's draft, of its revisions, and of their approval."""
