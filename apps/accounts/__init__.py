"""Users, organisations, their sites and members, invitations and API tokens."""
