# The .sta statistics of a WindCube lidar.
name: WindCube
signature: ^headersize=
