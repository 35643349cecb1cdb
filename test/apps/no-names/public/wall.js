const wall = document.getElementById("wall");
const box = document.getElementById("note");

function listen() {
  const request = new XMLHttpRequest();
  request.open("GET", `/api/notes?seen=${wall.children.length}`);
  request.onload = () => {
    const notes = request.status === 200 ? JSON.parse(request.responseText) : [];
    for (const note of notes) {
      const item = document.createElement("li");
      item.textContent = note;
      wall.prepend(item);
    }
    listen();
  };
  request.onerror = listen;
  request.send();
}

document.getElementById("post").onclick = () => {
  const request = new XMLHttpRequest();
  request.open("POST", "/api/notes");
  request.setRequestHeader("Content-Type", "application/x-www-form-urlencoded");
  request.onload = () => {
    if (request.status === 204) box.value = "";
  };
  request.send(`note=${encodeURIComponent(box.value)}`);
};

listen();
