# The automatic stations of Brazil's INMET.
name: INMET
signature: vento\. velocidade horaria
