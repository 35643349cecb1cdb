const form = document.forms[0];
const shown = {};
let newest = 0;

function createPost(post) {
  const article = document.getElementById("posts").appendChild(document.createElement("article"));
  article.innerHTML = "<h2></h2><p></p><button></button><button></button>";
  const [author, text, yes, no] = article.children;
  author.innerText = post.author;
  text.innerText = post.text;
  for (const [answer, button] of Object.entries({ yes, no })) {
    button.addEventListener("click", () => {
      button.disabled = true;
      shown[post.key].post.score[answer]++;
      draw(shown[post.key]);
      fetch(`/posts/${post.key}/${answer}`, { method: "POST" });
    });
  }
  article.scrollIntoView({ behavior: "smooth" });
  return { post, yes, no };
}

function draw({ post, yes, no }) {
  yes.innerText = `👍 ${post.score.yes}`;
  no.innerText = `👎 ${post.score.no}`;
}

function upsert(post) {
  shown[post.key] ??= createPost(post);
  if (post.version >= shown[post.key].post.version) shown[post.key].post = post;
  newest = Math.max(newest, post.version);
  draw(shown[post.key]);
}

function poll() {
  fetch(`/posts?after=${newest}`, { signal: AbortSignal.timeout(30_000) })
    .then((response) => (response.status === 204 ? [] : response.json()))
    .then((posts) => posts.forEach(upsert))
    .then(poll, () => setTimeout(poll, 5000));
}

function listen() {
  const socket = new WebSocket("ws://localhost:9000");
  let early = [];
  socket.onmessage = ({ data }) => {
    const { payload } = JSON.parse(data);
    if (early) early.push(payload);
    else upsert(payload);
  };
  socket.onopen = async () => {
    const history = await (await fetch("http://localhost:9000/posts")).json();
    [...history, ...early].forEach(upsert);
    early = null;
  };
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const body = JSON.stringify({ user: form.name.value, message: new FormData(form).get("text") });
  await fetch("/message", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
  });
  form.text.value = "";
});
window.onload = location.pathname === "/polling" ? poll : listen;
