# Mean absolute density error.
name: pdf_mae
