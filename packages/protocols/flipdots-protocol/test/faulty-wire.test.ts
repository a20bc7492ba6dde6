import { itNeverLies } from "#testing/faulty-wire";
import { Client, createDecoder, encode, Simulator } from "../src/index.js";

const SIZE = { width: 4, height: 2 };

/** Each app draws in a row of its own. */
async function drive(bench, driver, y) {
  const options = { uid: `app ${y}`, clock: bench.clock };
  const client = await Client.connect(bench.connect(driver), options).catch((error) => {
    bench.check(error.name === "LinkError" || error.name === "RangeError", String(error));
  });
  if (client?.frame.width !== SIZE.width || client.frame.height !== SIZE.height)
    return client?.close();
  for (let x = 0; x < SIZE.width; x++) {
    const draw = () => client.set(x, y, "light").then(() => client.flush());
    if (!(await bench.attempt(client, driver, draw))) continue;
    // With no acknowledgement, checksum or second kind of reply, nothing can show these faults.
    const isBlind = bench.wires.some(
      ({ wire: { harmed, struck } }) =>
        harmed.dropped + harmed.corrupted + struck.lose + struck.duplicate > 0,
    );
    bench.check(isBlind || driver.display.get(x, y) === "light", `dot ${x} is not shown`);
  }
  await client.close();
}

itNeverLies({
  createDecoder: (from) => createDecoder(from, SIZE),
  leastSuccess: 0.6,
  mostExcused: 0,
  async run(bench) {
    const driver = new Simulator(SIZE);
    const greeting = [{ type: "uid", uid: "deaf" }, { type: "get-resolution" }];
    bench.addDeafHost(driver, Buffer.concat(greeting.map((message) => encode(message))));
    await Promise.all((bench.chance(0.3) ? [0, 1] : [0]).map((y) => drive(bench, driver, y)));
  },
});
