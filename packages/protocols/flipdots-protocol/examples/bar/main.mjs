// A FlipApp that needs no library: it draws a bar, whose length can change while it runs.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { createInterface } from "node:readline";

const [FRAME, UID, GET_RESOLUTION] = [4, 5, 6];
const [LIGHT, TRANSPARENT] = [1, 2];

/** @type {Record<string, string>} */
const values = {};

/** @param {string} line A line of a `.properties` file, which for this app has no escapes. */
function take(line) {
  const [name, value] = line.split("=");
  values[name] = value;
}

readFileSync(process.argv[2], "latin1").split("\n").forEach(take);
const driver = connect(Number(process.env.FLIPDOTS_PORT ?? 44000), process.env.FLIPDOTS_HOST);
driver.write(Uint8Array.of(UID, 0, values.uid.length, ...Buffer.from(values.uid), GET_RESOLUTION));
const [size] = /** @type {Buffer[]} */ (await once(driver, "data"));
const [width, height] = [size.readInt32BE(0), size.readInt32BE(4)];

function draw() {
  const pixels = Uint8Array.from({ length: width * height }, (_, dot) => {
    const isOnRow = Math.floor(dot / width) === Number(values.row);
    return isOnRow && dot % width < Number(values.length) ? LIGHT : TRANSPARENT;
  });
  driver.write(Buffer.concat([Uint8Array.of(FRAME), pixels]));
}

draw();
for await (const line of createInterface({ input: process.stdin })) {
  take(line);
  draw();
}
driver.end();
