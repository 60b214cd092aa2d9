# Korean.
speed: "*풍속*"
direction: "*풍향*"
gust: "*최대* *순간*"
mean: "*평균*"
temperature: "*기온*"
pressure: "*기압*"
sea_level: "*해면*"
stamp: "*일시*"
whole_name: {station: 지점}
