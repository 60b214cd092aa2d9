# Italian.
direction: "*direz*"
degrees: gradi
gust: "*raffic* *massim*"
gust_alone: "*raffic*"
compass:
  it: {n: n nord, e: e est, s: s sud, w: o ovest}
of_air: aria
not_air: "*rugiada*"
whole_name: {station: stazione, value: valore}
time_part: {year: anno, month: mese, day: giorno, hour: ora}
months: {0: gen, 4: mag, 5: giu, 6: lug, 9: ott}
length: {km: chilometri, m: metri}
per: al all
duration: {h: ora, s: secondo}
speed_unit: {knots: nodi}
height: "*altezza*"
elevation: quota altitudine
power: "*potenz*"
