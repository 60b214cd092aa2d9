# Korean.
speed: "*풍속*"
direction: "*풍향*"
