// Decides into which columns of the grid the cells of a pasted block go.

// Returns the rows to put, and a column for each of their cells. A first row that names columns
// says where each belongs. Columns that the sheet lacks are added to it.
export function placed(block, sheet, offered, firstColumn) {
  const named = (text) => {
    const name = text.trim().toLowerCase();
    const is = ({ key, label }) => [key, label].some((each) => each.toLowerCase() === name);
    return offered.find(is)?.key ?? "";
  };
  const keys = block[0].map(named);
  const headed = block.length > 1 && keys.filter(Boolean).length > Math.max(1, keys.length / 2);
  const width = Math.max(...block.map((row) => row.length));
  const places = [];
  for (let across = 0; across < width; across += 1) {
    const key = (headed && keys[across]) || "";
    const free = (own, at) => key && own === key && !places.includes(at);
    const at = headed ? sheet.columns.findIndex(free) : firstColumn + across;
    places.push(at in sheet.columns ? at : sheet.addColumn(key));
  }
  return [block.slice(headed ? 1 : 0), places];
}
