# What files write in a cell that has no value.
markers: ["", m, mm, nan, -nan, na, n/a, "#n/a", "#na", "null", none, nd, n.d., n.a., missing, mq, x,
          inf, -inf, "#value!", "#div/0!", "#num!", ×, nat, <na>, nodata, no data, nil, s/d, \n]
# Words that stand among numbers, and are no sign of a header.
numbers: [calm, calme, calma, windstille, windstil]
# What may follow a number in its cell.
suffixes: [m/s, km/h, kmh, kph, mph, kt, kts, knot, knots, kn, °, °c, °f, c, f, "%", hpa, mb, mbar,
           in, s, kw, mw, w]
# A legacy file does not say its code page, but a word that such files hold gives it away.
code_pages:
  cp1254: [hızı, hız, yönü]
  cp1250: [prędkość, větru, szélsebesség]
  cp1251: [скорость, ветра, швидкість]
  cp1253: [ταχύτητα]
  gb18030: [风速, 風速]
  cp932: [風速]
  cp949: [풍속]
  cp950: [風速]
