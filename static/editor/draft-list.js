// The list of drafts: reloads once the drafts that only the browser had have reached the server.
import { leftovers } from "./drafts.js";

if ((await leftovers).length) location.reload();
