#config_version=6

# A one-ball machine for Mission Pinball Framework 0.57, on the simulator's default boards.
# A number such as 0-3 is the board's address, and the switch or coil on it.

mpf:
  report_crashes: never

# MPF's -b stops it connecting to a display, but it would still listen on port 5051.
bcp:
  connections:
    _delete: true
  servers:
    _delete: true

hardware:
  platform: pkone
  driverboards: pkone

pkone:
  port: /tmp/pkone-host

game:
  balls_per_game: 1

switches:
  s_start:
    number: 0-1
    tags: start
  s_trough:
    number: 0-2
  s_flipper:
    number: 0-3
  s_target:
    number: 0-4
    tags: playfield_active

coils:
  c_eject:
    number: 0-1
    default_pulse_ms: 20
  c_flipper:
    number: 0-2
    default_pulse_ms: 30
    default_hold_power: 0.25

playfields:
  playfield:
    tags: default
    default_source_device: bd_trough

ball_devices:
  bd_trough:
    tags: trough, home, drain
    ball_switches: s_trough
    eject_coil: c_eject

flippers:
  f_main:
    main_coil: c_flipper
    activation_switch: s_flipper

modes:
  - base
