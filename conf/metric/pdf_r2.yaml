# Share of the histogram's variance that the density explains.
name: pdf_r2
