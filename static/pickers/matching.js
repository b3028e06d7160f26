// Finds options by typed words. An option is {code, name, note, words, further}: `words` are only
// searched, and `further` words count for least. `names` may hold the name in other languages.

export const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// The options that hold every word typed, the closest matches first.
export function matching(options, typed) {
  const query = folded(typed).trim();
  if (!query) return options;
  const words = query.split(/[\s=]+/);
  const ranked = [];
  for (const option of options) {
    const [code, name] = [folded(option.code ?? ""), folded(option.name)];
    const all = `${code} ${name} ${folded(`${option.note ?? ""} ${option.words ?? ""}`)}`.replaceAll("=", " ");
    if (!words.every((word) => all.includes(word))) {
      const more = `${all} ${folded(option.further ?? "")}`;
      if (words.every((word) => more.includes(word))) ranked.push([Number.MAX_SAFE_INTEGER, option]);
      continue;
    }
    const tests = [
      code === query || code === `$${query}`,
      name === query,
      Boolean(option.names?.some((each) => folded(each) === query)),
      code.startsWith(query) || name.startsWith(query),
      name.includes(` ${query}`),
      ` ${all} `.includes(` ${query} `),
      all.includes(` ${query}`),
      true,
    ];
    ranked.push([tests.indexOf(true), option]);
  }
  return ranked.sort((a, b) => a[0] - b[0]).map(([, option]) => option);
}
