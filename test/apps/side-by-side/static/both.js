function addPosts(side, posts) {
  for (const post of posts) {
    const item = document.createElement("li");
    item.textContent = `${post.from} - ${post.body}`;
    document.querySelector(`${side} ul`).append(item);
  }
}

function onSend(side, send) {
  const form = document.querySelector(`${side} form`);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const { from, body } = form.elements;
    if (await send({ from: from.value, body: body.value })) body.value = "";
  });
}

async function poll() {
  try {
    const response = await fetch(`/posts?skip=${document.querySelectorAll("#left li").length}`);
    addPosts("#left", await response.json());
  } catch (error) {
    console.error(error);
  }
  setTimeout(poll, 1000);
}
poll();

onSend("#left", (post) => {
  const headers = { "Content-Type": "application/json" };
  const sending = fetch("/posts", { method: "POST", headers, body: JSON.stringify(post) });
  return sending.then((response) => response.ok, console.error);
});

const socket = new WebSocket(`${location.origin.replace("http", "ws")}/live`);
socket.onmessage = (event) => {
  const frame = JSON.parse(event.data);
  if (frame.action === "add") addPosts("#right", frame.posts);
};

onSend("#right", (post) => {
  if (socket.readyState !== WebSocket.OPEN) return false;
  socket.send(JSON.stringify({ action: "post", post }));
  return true;
});
