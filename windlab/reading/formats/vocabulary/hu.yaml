# Hungarian.
speed: "*sebesség*"
direction: "*irány*"
gust: "*lökés*"
gust_alone: "*lökés*"
temperature: "*hőmérséklet*"
pressure: "*nyomás*"
