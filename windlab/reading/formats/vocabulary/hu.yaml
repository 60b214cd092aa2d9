# Hungarian.
speed: "*sebesség*"
