# The text export of Davis' WeatherLink, in whatever units the console was set to.
name: Davis WeatherLink
signature: ^date,time,.*,speed,dir,run,speed,dir,
unit_varies: true
