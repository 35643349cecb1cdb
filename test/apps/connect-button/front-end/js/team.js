const get = (id) => document.getElementById(id);
let socket;

function showLine({ who, what }) {
  get("said").appendChild(document.createElement("dt")).textContent = who;
  get("said").appendChild(document.createElement("dd")).textContent = what;
}

function setConnected(connected) {
  get("state").textContent = connected ? "Connected" : "Disconnected";
  get("connect").disabled = connected;
  get("speak").disabled = !connected;
}

get("connect").addEventListener("click", () => {
  get("connect").disabled = true;
  socket = new WebSocket("wss://team-chat.hosting.example", "team-chat");
  socket.onopen = () => {
    setConnected(true);
    socket.send(JSON.stringify({ command: "catch-up" }));
  };
  socket.onclose = () => setConnected(false);
  socket.onmessage = (event) => {
    const data = JSON.parse(event.data);
    if (data.command === "spoken") showLine(data);
    if (data.command === "everything") {
      get("said").replaceChildren();
      data.said.forEach(showLine);
    }
  };
});

get("speak").addEventListener("click", () => {
  const who = get("who").value;
  const what = get("what").value;
  if (!who.trim() || !what.trim()) return;
  socket.send(JSON.stringify({ command: "speak", who, what }));
  get("who").style.display = "none";
  get("what").value = "";
});
