// The filters, and one page of findings at a time.

const PER_PAGE = 25;
const FILES_IN_MENU = 2000;

const report = JSON.parse(byId("data").textContent);
const rules = new Map(report.rules.map((rule) => [rule.name, rule]));
const state = { rule: "", matches: [], page: 1 };

const filesOf = ({ file, repeats = [] }) => [...new Set([file, ...repeats.map(([other]) => other)])];
const ruleOf = ({ rule }) => [rule];

function tally(findings, keysOf) {
  const counts = new Map();
  for (const key of findings.flatMap(keysOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function locationsOf({ locations }) {
  if (locations.length === 1) return html("p", { class: "note" }, `In ${locations[0]}`);
  const title = html("summary", {}, `In ${locations[0]} (drawn) and ${grouped(locations.length - 1)} more`);
  const items = locations.map((location) => html("li", {}, location));
  return html("details", { class: "note locations" }, title, html("ul", {}, ...items));
}

function repeatsOf({ repeats }) {
  const byFile = Map.groupBy(repeats, ([file]) => file);
  const times = ([item, count]) => (count > 1 ? `${item} (${count} times)` : item);
  const line = ([file, places]) => html("li", {}, `${report.files[file]}: ${[...tally(places, ([, item]) => [item])].map(times).join("; ")}`);
  const title = html("summary", {}, `Also in ${grouped(repeats.length)} more place${repeats.length > 1 ? "s" : ""}`);
  const list = html("details", { class: "note locations repeats" }, title, html("ul", {}, ...[...byFile].map(line)));
  list.open = repeats.length <= 8;
  return list;
}

function card(finding) {
  const { rule, severity, file, source, place, message, at, focus } = finding;
  const { explanation, isOfWholeContours } = rules.get(rule);
  const why = html("button", { class: "why", "aria-expanded": false }, "About this rule");
  const words = html(
    "div",
    {},
    html("p", { class: "rule" }, html("b", {}, rule), ` · ${severity}`),
    html("h2", {}, place),
    html("p", { class: "file" }, source ?? report.files[file]),
    html("p", { class: "message" }, message),
    !(isOfWholeContours && focus) && html("p", { class: "note" }, `At ${at}${focus ? "" : " · no picture"}`),
    finding.site && html("p", { class: "note site" }, finding.site),
    finding.placed && html("p", { class: "note placed" }, `Placed ${finding.placed}`),
    finding.locations && locationsOf(finding),
    finding.range && html("p", { class: "note range" }, `It shows ${finding.range}`),
    finding.mastersClean && html("p", { class: "clean" }, "Every master is clean"),
    finding.repeats && repeatsOf(finding),
    why,
  );
  const figure = focus && report.figures[focus.figure];
  const drawn = focus && (figure.isSpatial ? spacePictures : pictures)(rule, focus, figure, isOfWholeContours);
  const article = html("article", { class: focus ? severity : `${severity} plain` }, words, drawn, focus?.strip && strip(focus.strip));
  why.onclick = () => {
    const open = article.querySelector(".explanation");
    if (open) open.remove();
    else article.append(markdown(explanation));
    why.setAttribute("aria-expanded", !open);
  };
  return article;
}

function showPage(wanted) {
  const { matches } = state;
  const pages = Math.max(1, Math.ceil(matches.length / PER_PAGE));
  state.page = Math.min(Math.max(Math.floor(wanted) || 1, 1), pages);
  const first = (state.page - 1) * PER_PAGE;
  const shown = matches.slice(first, first + PER_PAGE);
  byId("findings").replaceChildren(...shown.map(card));
  const repeats = matches.reduce((sum, finding) => sum + (finding.repeats?.length ?? 0), 0);
  const folded = repeats ? `, with ${grouped(repeats)} repeat${repeats > 1 ? "s" : ""} listed under them` : "";
  byId("count").textContent = shown.length
    ? `Showing ${grouped(first + 1)}–${grouped(first + shown.length)} of ${grouped(matches.length)}${folded}`
    : "No finding matches.";
  Object.assign(byId("page"), { value: state.page, max: pages });
  byId("pages").textContent = grouped(pages);
  byId("previous").disabled = state.page === 1;
  byId("next").disabled = state.page === pages;
  document.querySelector("nav").hidden = pages === 1;
}

function turnTo(page) {
  showPage(page);
  byId("status").scrollIntoView();
}

function searchText(finding) {
  const { rule, file, place, message, site, locations = [], repeats = [] } = finding;
  const others = repeats.flatMap(([other, item]) => [report.files[other], item]);
  finding.text ??= [rule, report.files[file], place, message, site, ...locations, ...others].join("\n").toLowerCase();
  return finding.text;
}

function filter() {
  const [file, sought] = [byId("file").value, byId("search").value.trim().toLowerCase()];
  const found = report.findings.filter(
    (finding) => (!file || filesOf(finding).includes(+file)) && (!sought || searchText(finding).includes(sought)),
  );
  const counts = tally(found, ruleOf).set("", found.length);
  for (const button of byId("rules").children) {
    button.setAttribute("aria-pressed", button.value === state.rule);
    button.lastChild.textContent = grouped(counts.get(button.value) ?? 0);
  }
  for (const about of byId("explanations").children) about.hidden = about.dataset.rule !== state.rule;
  state.matches = found.filter((finding) => !state.rule || finding.rule === state.rule);
  const unpictured = state.matches.filter((finding) => !finding.focus).length;
  byId("unpictured").hidden = unpictured === 0;
  const reason = report.figures.length
    ? `only the first ${grouped(report.picturesPerRule)} of each rule have one. Audit fewer files to see the others`
    : "this report was made without pictures";
  byId("unpictured").textContent = `No picture for ${grouped(unpictured)} of these: ${reason}.`;
  showPage(1);
}

function addRule(value, label, severity) {
  const button = html("button", { value, class: severity }, label, html("b", {}));
  button.onclick = () => {
    state.rule = state.rule === value ? "" : value;
    filter();
  };
  byId("rules").append(button);
}

function addFilters() {
  const broken = tally(report.findings, ruleOf);
  addRule("", "All rules", "");
  const withErrors = tally(report.findings.filter(({ severity }) => severity === "error"), ruleOf);
  for (const { name, explanation } of report.rules.filter((rule) => broken.has(rule.name))) {
    addRule(name, name, withErrors.has(name) ? "error" : "warning");
    const title = html("summary", {}, `About ${name}`);
    byId("explanations").append(html("details", { "data-rule": name }, title, markdown(explanation)));
  }
  const files = [...tally(report.findings, filesOf)].sort(([a], [b]) => a - b);
  const option = ([value, count]) => html("option", { value }, `${report.files[value]} (${grouped(count)})`);
  const others = files.length - FILES_IN_MENU;
  filled(byId("file"), {}, [
    html("option", { value: "" }, "All files"),
    ...files.slice(0, FILES_IN_MENU).map(option),
    others > 0 && html("option", { disabled: "" }, `${grouped(others)} more: search for them by name`),
  ]);
  byId("file").onchange = byId("search").oninput = filter;
  byId("previous").onclick = () => turnTo(state.page - 1);
  byId("next").onclick = () => turnTo(state.page + 1);
  byId("page").onchange = () => turnTo(+byId("page").value);
}

byId("summary").textContent = report.summary;
for (const list of ["failures", "warnings"]) {
  byId(list).hidden = report[list].length === 0;
  byId(list).querySelector("pre").textContent = report[list].join("\n");
}
document.querySelector("main").hidden = report.findings.length === 0;
addFilters();
filter();
