// Building elements. No string is ever parsed as markup.

const byId = (id) => document.getElementById(id);
const grouped = (number) => number.toLocaleString("en-US");

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter(Boolean));
  return node;
}

const html = (tag, attributes, ...children) =>
  filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// The Markdown of the rules' texts, less its title and picture. A link keeps only its words.
function markdown(text) {
  const blocks = text.replace(/^(# |!\[).*/gm, "").match(/```[^]*?```|\S.*(?:\r?\n.*\S.*)*/g) ?? [];
  return html("div", { class: "explanation" }, ...blocks.flatMap(block));
}

function block(text) {
  const [first, ...rest] = text.split(/\r?\n/);
  if (text.startsWith("```")) return html("pre", {}, rest.slice(0, -1).join("\n"));
  if (text.startsWith("|")) return html("table", {}, row("th", first), ...rest.slice(1).map((line) => row("td", line)));
  if (text.startsWith("#")) {
    const heading = html("h3", {}, ...inline(first.replace(/^#+ /, "")));
    return rest.length ? [heading, block(rest.join("\n"))].flat() : heading;
  }
  if (!text.startsWith("- ")) return html("p", {}, ...inline(text));
  return html("ul", {}, ...text.split(/^- /m).slice(1).map((item) => html("li", {}, ...inline(item))));
}

function row(tag, line) {
  return html("tr", {}, ...line.split("|").slice(1, -1).map((cell) => html(tag, {}, ...inline(cell.trim()))));
}

function inline(text) {
  const parts = text.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").split(/(`[^`]+`|\*\*[^*]+\*\*)/);
  return parts.map((part) => {
    if (part.startsWith("`")) return html("code", {}, part.slice(1, -1));
    return part.startsWith("**") ? html("b", {}, part.slice(2, -2)) : part;
  });
}
