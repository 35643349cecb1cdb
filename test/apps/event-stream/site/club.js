const API = "http://localhost:3030";

async function call(method, path, data) {
  const headers = { "Content-Type": "application/json" };
  const options = { method, headers, body: JSON.stringify(data) };
  const response = await fetch(API + path, options).catch(console.error);
  if (!response?.ok) alert("Sorry, that did not work.");
  return response?.ok;
}

function makeRow(key) {
  const row = document.getElementById("row").content.firstElementChild.cloneNode(true);
  row.id = key;
  document.getElementById("comments").append(row);
  return row;
}

new EventSource(`${API}/stream`).addEventListener("comment", (event) => {
  const { key, member, comment, likes, dislikes } = JSON.parse(event.data);
  const row = document.getElementById(key) ?? makeRow(key);
  row.querySelector("b").textContent = member;
  row.querySelector("q").textContent = comment;
  row.querySelector("small").textContent = `${likes} likes, ${dislikes} dislikes`;
  row.querySelector(".up").onclick = () => call("PATCH", `/comments/${key}`, { add: "likes" });
  row.querySelector(".down").onclick = () => call("PATCH", `/comments/${key}`, { add: "dislikes" });
});

document.getElementById("new-comment").addEventListener("submit", async (event) => {
  event.preventDefault();
  const member = document.getElementById("member").value;
  const box = document.getElementById("comment");
  if (await call("POST", "/comments", { member, comment: box.value })) box.value = "";
});
