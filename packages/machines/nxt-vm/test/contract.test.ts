import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

/** A packet for every address, which has the brick write to its I²C port 3. */
const BUS_WRITE = Uint8Array.of(0, 0, 0x0f, 2, 2, 1, 2, 0x42);

describeContract({
  library,
  source: `.data
  slong total
  ubyte isPressed
  ubyte caller
  ubyte inner
  mutex lock
  {sbyte, uword hertz, uword, ubyte, ubyte} beep = {0, 440, 30, 0, 3}
  {sbyte, {sword x, sword y} at, ulong} dot
  {sbyte, ubyte[]} entry = {0, "log"}
  {sbyte, ubyte, ubyte[], ubyte} bus = {0, 1, {2, 66}, 1}
  {sbyte, ubyte, ubyte[] reply, ubyte} reading = {0, 1, {}, 1}
  {sbyte, ubyte[]} serial = {0, {1, 2}}
  {sbyte, ubyte[], uword, ubyte[]} packetMode = {0, "Comm.mod", 1899, {0}}

.clump main
  setin 1, 0, Type
  setin 10, 1, Type
  setin 10, 2, Type
  syscall IOMapWrite, packetMode
again:
  subcall report, caller
  getin isPressed, 0, Scaled
  add total, total, isPressed
  wait none, 37
  jmp again

.clump driver
turn:
  acquire lock
  setout 1, Speed, 70, Mode, 1, TachLimit, 9, RunState, 0x20, Flags, 7
  wait none, 25
  release lock
  syscall CommLSRead, reading
  syscall CommLSWrite, bus
  syscall CommHSWrite, serial
  wait none, 20
  jmp turn

.clump report after 1
  acquire lock
  syscall SoundPlayTone, beep
  subcall plot, inner
  release lock
  subret caller

.clump plot after 1
  add dot.at.x, dot.at.x, 1
  syscall DrawPoint, dot
  syscall DatalogWrite, entry
  subret inner`,
  symbol: "total",
  faulty: {
    source: ".data ubyte[] list ubyte n\n.clump main\nwait none, 5\nindex n, list, 3",
    line: 4,
  },
  options: { firmware: "enhanced", instructionsPerMillisecond: 3 },
  host: () => ({
    i2c: (port, request) => Uint8Array.of(port + request[1]),
    // The brick's reply to the packet is longer than what the program sends.
    rs485: (bytes) => (bytes.length === 2 ? BUS_WRITE : undefined),
    sound() {},
    datalog() {},
  }),
  asks: ["i2c", "rs485"],
  isCompiled: true,
  depth: 3,
  threads: 2,
  variable: { name: "beep.hertz", value: 880 },
  inputs: [
    { sensor: 1, pressed: true },
    { button: "left", pressed: true },
    { sensor: 4, raw: 300 },
  ],
});
