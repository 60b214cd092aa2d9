# Sum of (p - F)² / F over the distinct speeds.
name: cdf_chi2
