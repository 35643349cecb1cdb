export function show(text) {
  document.querySelector("ul").appendChild(document.createElement("li")).append(text);
}
