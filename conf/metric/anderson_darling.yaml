# The Anderson-Darling statistic, which weighs the tails more.
name: anderson_darling
