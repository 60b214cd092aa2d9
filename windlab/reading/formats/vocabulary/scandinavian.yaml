# Danish, Norwegian and Swedish.
speed: "*hastighe* *styrke*"
wind: vind
direction: "*retning* *riktning*"
other_statistic: "*maks*"
duration: {h: t}
