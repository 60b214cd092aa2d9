# Turkish.
speed: hız hızı
wind: rüzgar
direction: yön yönü
other_statistic: "*hamle*"
temperature: "*sıcaklık*"
pressure: "*basınç*"
station: istasyon
identifier: adı
stamp: "*tarih*"
time_part: {year: yıl, month: ay, day: gün, hour: saat, minute: dakika}
months: {0: oca, 1: şub, 3: nis, 5: haz, 6: tem, 7: ağu, 8: eyl, 9: eki, 10: kas, 11: ara}
duration: {h: sa, s: sn}
