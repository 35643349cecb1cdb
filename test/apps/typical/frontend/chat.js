const isLocal = ["localhost", "127.0.0.1"].includes(location.hostname);
export const API = isLocal ? "http://localhost:3000" : "https://my-chat.hosting.example";

const byId = (id) => document.getElementById(id);

async function post(path, body) {
  const headers = { "Content-Type": "application/json" };
  const options = { method: "POST", headers, body: JSON.stringify(body) };
  const response = await fetch(API + path, options).catch(console.error);
  byId("problem").textContent = response?.ok ? "" : "That was not sent.";
  return response?.ok;
}

function addButton(item, message, reaction) {
  const button = document.createElement("button");
  button.className = reaction;
  button.onclick = () => post(`/messages/${message.id}/${reaction}`, {});
  item.append(" ", button);
}

export function show(message) {
  let item = byId(`message-${message.id}`);
  if (!item) {
    item = document.createElement("li");
    item.id = `message-${message.id}`;
    item.textContent = `${message.sender}: ${message.text}`;
    addButton(item, message, "like");
    addButton(item, message, "dislike");
    byId("messages").append(item);
  }
  item.querySelector(".like").textContent = `👍 ${message.likes}`;
  item.querySelector(".dislike").textContent = `👎 ${message.dislikes}`;
}

byId("chat-form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const message = { sender: byId("sender").value, text: byId("text").value };
  if (await post("/messages", message)) byId("text").value = "";
});
