"""Life distributions, their fitting, and how far a fit can be trusted."""
