"""The pages that draw on every other app: a site's dashboard, its equipment list, an equipment's overview."""
