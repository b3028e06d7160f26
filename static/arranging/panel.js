// Makes the tree panel beside a record interactive.
import { Tree } from "./tree.js";

for (const element of document.querySelectorAll(".tree-panel .tree")) new Tree(element);
