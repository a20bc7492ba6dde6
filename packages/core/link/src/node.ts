export {
  listSerialPorts,
  openSerial,
  type SerialOptions,
  type SerialPortInfo,
} from "./node/serial.js";
export { acceptTcp, connectTcp, listenTcp, type Listener, type TcpAddress } from "./node/tcp.js";
