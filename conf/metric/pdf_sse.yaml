# Half the sum of squared density errors.
name: pdf_sse
