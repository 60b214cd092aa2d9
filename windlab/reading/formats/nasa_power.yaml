# NASA's POWER service, as CSV. Its preamble explains the columns.
name: NASA POWER
signature: ^nasa/power
