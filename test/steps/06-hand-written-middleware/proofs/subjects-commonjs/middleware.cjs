exports.withHeader = (header, property) => (req, _res, next) => {
  req[property] = req.headers[header] || null;
  next();
};

exports.readList = (limit) => async (req, res, next) => {
  req.setEncoding("utf8");
  let text = "";
  for await (const chunk of req) {
    text += chunk;
    if (text.length > limit) return res.sendStatus(413);
  }
  try {
    req.body = JSON.parse(text);
    if (!Array.isArray(req.body) || req.body.some((item) => typeof item !== "string")) throw text;
  } catch {
    return res.status(422).json({ error: "You have to send subjects as a list of strings" });
  }
  next();
};
