"""The one workflow of every study: draft, immutable result, revisions, approval and staleness."""
