"""Tools of CI, which the tests share. They need only the standard library."""
