export { openSerial } from "./node/serial.js";
export { connectTcp, listenTcp, type Listener, type TcpAddress } from "./node/tcp.js";
