const express = require("express");
const { readList, withHeader } = require("./middleware.cjs");

const router = express.Router();
router.use(withHeader("x-username", "username"));
router.route("/").post(readList(1_000_000), (req, res) => {
  const { body, username } = req;
  let text =
    username === null ? "You are not authenticated." : `You are authenticated as ${username}.`;
  text += `\n\nYou have requested information about ${body.length} subject`;
  if (body.length !== 1) text += "s";
  if (body.length) text += `: ${body.join(", ")}`;
  res.writeHead(200, { "Content-Type": "text/plain; charset=utf-8" }).end(`${text}.`);
});

const app = express();
app.use((req, _res, next) => {
  console.log(req);
  next();
});
app.use(router);

if (require.main === module) {
  app.listen(80, "0.0.0.0");
  app.listen(80, () => console.log("again"));
}
module.exports = app;
