// In the editor, the units of the tree lead to their editors. What is typed here is kept meanwhile.
const tree = document.querySelector(".editor-side .tree");

function relink() {
  for (const unit of tree.querySelectorAll("a[data-number]")) unit.href = `/records/${unit.dataset.number}/edit/?or=show`;
}

if (tree) {
  relink();
  new MutationObserver(relink).observe(tree, { childList: true });
}
