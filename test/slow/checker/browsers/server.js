import { listen } from "./routes.js";

await listen(3000, 4000, 5000);
