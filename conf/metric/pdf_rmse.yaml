# Root mean square density error.
name: pdf_rmse
