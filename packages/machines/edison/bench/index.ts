import * as bench from "#testing/bench";
import { reportBreakpoints } from "#testing/bench-compiled";
import { assemble, createMachine, encode, fromWav, toWav } from "../src/index.js";

const ROUNDS = 3;
const HOUR = 3_600_000;
const FIRMWARE_SIZES = [1000, 8000, 64000];

const BUSY = "counts, and is never idle";
const speeds: bench.Measurement[] = [];

/** The body of each program's endless loop. */
const LOOPS = {
  "polls a sensor": "movb %60 %acc; andb $4; brnz :loop",
  "pauses for 10 ms": "movw $1 %e2; bitset 1 %e1",
  "polls the clock": "movw %e8 %acc; cmpw $-1; brz :loop",
  [BUSY]: "incw @count; movb %60 %acc; brnz :loop",
};

/** The milliseconds that a virtual hour takes. The label `cold` is never reached. */
function timeHour(body: string, hasBreakpoint = false): number {
  const main = `DATW count 0; :loop; ${body}; bra :loop; :cold; stop`;
  const program = assemble(`VERSION 6, 0; BEGIN MAIN; ${main}; END MAIN`.replaceAll(";", "\n"));
  const cold = program.sourceMap.labels.get("cold");
  return bench.time(() => {
    const machine = createMachine(program, {}, { timeLimit: HOUR });
    if (hasBreakpoint && cold !== undefined) machine.breakpoints.add(cold);
    machine.run();
    if (machine.time !== HOUR) throw new Error(`the loop "${body}" has ended early`);
  });
}

const speedOf = (time: bench.Measurement): bench.Measurement => time.map((each) => HOUR / each);

function runHour([name, body]: [string, string]): string[] {
  const [elapsed] = bench.race(ROUNDS, [() => timeHour(body)]);
  if (name !== BUSY) speeds.push(speedOf(elapsed));
  return [name, bench.milliseconds(elapsed), bench.ratio(speedOf(elapsed))];
}

function compareBreakpoint(name: keyof typeof LOOPS): bench.Measurement {
  const trials = [false, true].map((isSet) => (): number => timeHour(LOOPS[name], isSet));
  const [without, elapsed] = bench.race(ROUNDS, trials);
  return elapsed.over(without);
}

function convert(size: number): string[] {
  const data = Uint8Array.from({ length: size }, (_, index) => index * 37);
  const image = encode({ type: "firmware", generation: "edpy", data });
  const [pulse, square] = [toWav(image), toWav(image, { encoding: "square" })];
  const times = bench.race(ROUNDS, [
    () => bench.time(() => toWav(image)),
    () => bench.time(() => fromWav(pulse)),
    () => bench.time(() => fromWav(square)),
  ]);
  return [
    size.toLocaleString("en"),
    ...times.map((time) => `${((1000 * time.median) / size).toFixed(1)} µs`),
  ];
}

bench.printTable("Edison", [
  ["a program that", "takes", "speed"],
  ...Object.entries(LOOPS).map(runHour),
]);
bench.reportTarget({ what: "Edison, waiting", peer: "Real time", ratios: speeds, asFast: 1000 });
reportBreakpoints("Edison", (["polls the clock", BUSY] as const).map(compareBreakpoint));
bench.printTable("Edison's audio", [
  ["bytes", "to pulses", "from pulses", "from squares"],
  ...FIRMWARE_SIZES.map(convert),
]);
