export { acceptTcp } from "./node/accept.js";
export {
  listSerialPorts,
  openSerial,
  type SerialOptions,
  type SerialPortInfo,
} from "./node/serial.js";
export { connectTcp, listenTcp, type Listener, type TcpAddress } from "./node/tcp.js";
