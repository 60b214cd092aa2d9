# Turkish.
speed: hız hızı
wind: rüzgar
of_wind: "*rüzgar*"
mean: ortalama ort
direction: yön yönü
gust: "*hamle*"
gust_alone: "*hamle*"
compass:
  tr: {n: k kuzey, e: d doğu, s: g güney, w: b batı}
temperature: "*sıcaklık* *sıcaklığı*"
pressure: "*basınç* *basıncı*"
whole_name: {station: istasyon}
identifier: adı
stamp: "*tarih*"
time_part: {year: yıl, month: ay, day: gün, hour: saat, minute: dakika}
months: {0: oca, 1: şub, 3: nis, 5: haz, 6: tem, 7: ağu, 8: eyl, 9: eki, 10: kas, 11: ara}
duration: {h: sa saat, s: sn}
height: "*yükseklik*"
