import { show } from "./show.js";

document.addEventListener("DOMContentLoaded", () => {
  new WebSocket(location.origin.replace("http", "ws")).onmessage = (event) => show(event.data);
});
