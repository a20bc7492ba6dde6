import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

describeContract({
  library,
  source: `VERSION 6, 0
DEVICE beeper, 6, beeper
DEVICE led, 11, lamp
BEGIN MAIN
    DATW laps 0
    DATW claps 1
:lap
    incw @laps
    suba ::blink
    movw $1 %_timers:oneshot
    bitset 0 %_timers:action
:poll
    movb %_timers:status %_cpu:acc
    andb $2
    brnz :poll
    bra :lap

::blink
    movb $1 %lamp:output
    bitset 2 %beeper:action
    movw $9 %_timers:pause
    bitset 1 %_timers:action
    movb $0 %lamp:output
    ret
::count
    incw @claps
    outw @claps
    ret
END MAIN

BEGIN EVENT %beeper:status, 2, 2   # the beep has ended
    bitclr 1 %beeper:status
    suba ::count
    stop
END EVENT
BEGIN EVENT %beeper:status, 4, 4   # a clap
    bitclr 2 %beeper:status
    suba ::count
    stop
END EVENT
FINISH`,
  symbol: "claps",
  faulty: { source: "VERSION 6, 0\nBEGIN MAIN\nmovw $1 %acc\ndivw $0\nEND MAIN", line: 4 },
  host: () => ({ registerWrite() {} }),
  depth: 4,
  memory: 0,
  variable: { name: "laps", value: -500 },
  inputs: [
    { type: "clap" },
    { type: "button", button: "round" },
    { type: "light", sensor: "left", level: 9 },
  ],
});
