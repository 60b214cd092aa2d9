# Your own file, named with site.path.
path: null
