"""Life statistics: Weibull and lognormal lives, and their bounds."""
