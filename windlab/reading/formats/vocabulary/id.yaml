# Indonesian and Malay.
speed: "*kecepatan* *kelajuan*"
wind: angin
direction: arah
stamp: tanggal waktu
