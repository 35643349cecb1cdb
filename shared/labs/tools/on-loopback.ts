// Loaded first in a server that a lab starts. It keeps the server on this machine, tells the lab its
// port, and ends it when the lab has gone.
import { type AddressInfo, Server } from "node:net";

const { listen } = Server.prototype;
Server.prototype.listen = function (this: Server) {
  this.once("listening", () => process.send?.((this.address() as AddressInfo).port));
  return listen.call(this, { port: 0, host: "127.0.0.1" });
};

process.on("disconnect", () => process.exit());
