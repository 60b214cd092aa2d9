# Japanese.
speed: "*風速*"
direction: "*風向*"
other_statistic: "*瞬間*"
temperature: "*気温*"
stamp: "*日時*"
time_part: {hour: 時}
