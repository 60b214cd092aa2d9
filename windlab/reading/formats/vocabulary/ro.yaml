# Romanian.
speed: "*viteza*"
