# Japanese.
speed: "*風速*"
direction: "*風向*"
gust: "*瞬間*"
not_a_reading: "*均質番号*"
quality: "*品質*"
temperature: "*気温*"
pressure: "*気圧*"
sea_level: "*海面*"
stamp: "*日時* *年月日*"
time_part: {hour: 時}
calm: 静穏
