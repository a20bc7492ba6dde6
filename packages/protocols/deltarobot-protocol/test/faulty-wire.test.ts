import { itNeverLies } from "#testing/faulty-wire";
import { Client, createDecoder, encode, Simulator } from "../src/index.js";

async function drive(bench, robot) {
  const client = new Client(bench.connect(robot), { clock: bench.clock });
  /** Where the robot has been at rest since the current call began. A late reply tells of the past. */
  let rests = [];
  const noteRest = () => robot.report.state === "idle" && rests.push(robot.report.position);
  robot.on("event", noteRest);

  async function attempt(what, call, target) {
    rests = [];
    noteRest();
    const isThere = (rest) =>
      !target || rest.every((at, arm) => Math.abs(at - target[arm]) <= 0.13);
    if (await bench.attempt(client, robot, call))
      bench.check(rests.some(isThere), `${what} has not ended at ${target}`);
  }

  await attempt("home", () => client.home(), [0, 0, 0]);
  for (let turn = 0; turn < 3; turn++) {
    const target = [bench.below(3) * 10, 5, 0];
    if (bench.chance(0.7)) {
      await attempt("move", () => client.move(target), target);
    } else {
      const move = client.move([500, 500, 500]).catch(() => {});
      await bench.pause(200);
      await attempt("cancel", () => client.cancel());
      await move;
    }
  }
  await client.close();
}

itNeverLies({
  createDecoder,
  padding: Uint8Array.of(0),
  leastSuccess: 0.6,
  mostExcused: 0,
  async run(bench) {
    const dialect = bench.chance(0.5) ? "firmware" : "document";
    const robot = new Simulator({ clock: bench.clock, dialect, homingTime: 250, speed: 100 });
    bench.addDeafHost(robot, encode({ type: "status" }));
    const second = bench.chance(0.3) && bench.pause(1000).then(() => drive(bench, robot));
    await Promise.all([drive(bench, robot), second]);
  },
});
