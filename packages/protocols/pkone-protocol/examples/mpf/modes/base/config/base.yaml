#config_version=6

mode:
  start_events: ball_starting

variable_player:
  s_target_active:
    score: 100
