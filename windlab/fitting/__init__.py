"""From a site and a choice of methods to a Run, with held-out scores and intervals."""
