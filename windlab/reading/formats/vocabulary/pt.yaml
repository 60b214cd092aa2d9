# Portuguese.
wind: vento
of_wind: "*vento*"
speed: "*intensidade_do_vento*"
direction: "*direção* *direcção* rumo"
degrees: graus
gust: "*rajada*"
gust_alone: "*rajada*"
compass:
  pt: {n: n norte nor, e: e l leste este, s: s sul sud, w: o oeste}
of_air: ar
not_air: "*orvalho*"
whole_name: {station: estação}
stamp: data
months: {8: set, 9: out}
speed_unit: {knots: nós}
unit_word: unidade
