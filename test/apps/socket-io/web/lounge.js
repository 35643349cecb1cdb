const socket = io("http://localhost:3000");
const $ = (id) => document.getElementById(id);
let username = "";

function add(parent, tag, text) {
  const element = document.createElement(tag);
  element.textContent = text;
  parent.append(element);
  return element;
}

function addChat(chat) {
  const card = add($("chats"), "article", "");
  add(card, "h4", chat.username);
  add(card, "p", chat.content);
  for (const [way, sign] of Object.entries({ up: "❤️", down: "💔" })) {
    add(card, "button", sign).onclick = () => socket.emit("vote", { id: chat.id, way });
    add(card, "span", chat[way]).id = `${way}-${chat.id}`;
  }
}

socket.on("all chats", (chats) => {
  $("chats").replaceChildren();
  chats.forEach(addChat);
});
socket.on("chat", addChat);
socket.on("votes", ({ id, up, down }) => {
  $(`up-${id}`).textContent = up;
  $(`down-${id}`).textContent = down;
});

$("join").addEventListener("submit", (event) => {
  event.preventDefault();
  username = $("username").value.trim();
  if (!username) return;
  $("join").classList.add("away");
  $("room").classList.remove("away");
});

$("compose").addEventListener("submit", (event) => {
  event.preventDefault();
  socket.emit("chat", { username, content: $("content").value });
  $("content").value = "";
});
