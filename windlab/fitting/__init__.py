"""From a site and a choice of methods to a fit; validation, intervals and ranking."""
