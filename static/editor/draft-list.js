import { leftovers } from "./drafts.js";

if ((await leftovers).length) location.reload();
