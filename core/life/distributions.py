FAMILY_NAMES = ("weibull", "lognormal", "normal", "exponential")
