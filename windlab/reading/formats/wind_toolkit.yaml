# NREL's WIND Toolkit, as CSV.
name: WIND Toolkit
signature: ^siteid,.*\n.*wind speed at
