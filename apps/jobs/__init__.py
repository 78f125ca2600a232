"""Background work. A job is a database row; a broker, if there is one, only carries its id."""
