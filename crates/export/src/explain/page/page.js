// Shows the document. Elements are made when they are first unfolded, a page of rows at a time.

const data = JSON.parse(document.getElementById("data").textContent);
// How many rows a list and a branch show at first, and how many more each press of their button adds.
const [LIST_ROWS, BRANCH_ROWS, PAGE] = [12, 200, 500];
// How many rows a tree shows at first, and how many more each press of its button unfolds.
const [FIRST_ROWS, MORE_ROWS] = [60, 1000];

function make(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function button(label, action) {
  const node = make("button", "", label);
  node.addEventListener("click", action);
  return node;
}

// Appends a row for each item, with a button for the rest.
function paged(parent, items, row, count = BRANCH_ROWS, from = 0) {
  const to = items.length <= from + 2 * count ? items.length : from + count;
  for (let place = from; place < to; place++) parent.append(row(items[place], place));
  if (to < items.length) {
    const more = button(`Show more (${items.length - to} left)`, () => {
      const after = [];
      while (more.nextSibling) after.push(parent.removeChild(more.nextSibling));
      more.remove();
      paged(parent, items, row, PAGE, to);
      parent.append(...after);
    });
    parent.append(more);
  }
  return parent;
}

// Something that folds. `fill` makes its content when that is first needed.
function fold(summary, className, fill) {
  const [details, inside] = [make("details", "", summary), make("div", className)];
  details.unfold = () => {
    details.open = true;
    if (!inside.parentNode) fill(details.appendChild(inside));
    return inside;
  };
  details.addEventListener("toggle", () => details.open && details.unfold());
  return details;
}

// Unfolds breadth first, until about so many more rows are shown. A lemma is unfolded only once.
function unfold(root, rows) {
  const below = node => [...node.children].filter(child => child.unfold), seen = new Set();
  for (const queue = below(root); queue.length && rows > 0;) {
    const details = queue.shift(), wasOpen = details.open;
    if (seen.has(details.lemma) && !wasOpen) continue;
    if (details.lemma) seen.add(details.lemma);
    const inside = details.unfold();
    rows -= wasOpen ? 0 : inside.children.length;
    queue.push(...below(inside));
  }
}

function tree(fill) {
  const root = make("div", "tree");
  fill(root);
  unfold(root, FIRST_ROWS - root.children.length);
  const foldAll = () => root.querySelectorAll("details[open]").forEach(details => details.open = false);
  const buttons = [button("Unfold more", () => unfold(root, MORE_ROWS)), button("Fold all", foldAll)];
  return make("div", "", ...(root.querySelector("details") ? buttons : []), root);
}

// A formula in which each short name tells its meaning.
function formula(text, meanings, className = "") {
  const node = make("span", `formula ${className}`);
  for (const piece of meanings?.size ? text.split(/(§\d+)/) : [text]) {
    const meaning = meanings?.get(piece);
    node.append(meaning ? Object.assign(make("abbr", "", piece), { title: meaning }) : piece);
  }
  return node;
}

function line(tag, what, ...why) {
  return make(tag, "line", what, make("span", "why", ...why));
}

function ruleName(name) {
  return Object.assign(make("span", "rule", name), { title: data.rules[name].figures.join("\n") });
}

function conditions(name, remark = "") {
  const condition = data.rules[name].condition;
  return [remark, condition && `side condition: ${condition}`].filter(Boolean).map(text => make("span", "note", text));
}

function list({ title, joint, rows }, meanings) {
  const sign = joint.trim() === ":" ? "" : joint.trimStart();
  const row = ([name, text]) => make("div", "", make("span", "name", name), formula(sign + text, meanings));
  return rows.length ? [make("h3", "", title), paged(make("div", "list"), rows, row, LIST_ROWS)] : [];
}

function refutation({ title, assumptions, formulas, steps, names }) {
  const meanings = new Map(names.rows.map(([name, text]) => [name.split("(")[0], `${name} := ${text}`]));
  const all = (chosen, joint = ", ") => chosen.map(place => formulas[place]).join(joint);
  const row = ([place, adds]) => {
    const { assumption, rule, lemma } = steps[place];
    const what = adds.length ? formula(all(adds), meanings) : formula("⊥", null, "closed");
    if (assumption) return line("div", what, assumption[0]);
    if (lemma) {
      const claim = formula(all(lemma[0], " | ") || "⊥", meanings);
      const summary = line("summary", what, make("span", "rule", `lemma ${place + 1}`), claim);
      return Object.assign(fold(summary, "inside", inside => branch(inside, lemma)), { lemma });
    }
    const [name, premises, branches, remark] = rule;
    const instance = `${all(premises)} ⟹ ${branches.map(it => all(it)).join(" | ") || "⊥"}`;
    return line("div", what, ruleName(name), formula(instance, meanings), ...conditions(name, remark));
  };
  const branch = (parent, [, supposed, lines]) => {
    const supposition = make("span", "", make("i", "", "suppose "), formula(all(supposed), meanings));
    if (supposed.length) parent.append(make("div", "line", supposition));
    paged(parent, lines, row);
  };
  const last = steps.length - 1, lemma = steps[last].lemma;
  return [
    ...list(assumptions, meanings),
    make("h3", "", `${title}, in ${steps.length} step${last ? "s" : ""}`),
    make("p", "note", "Each line follows from those above it. A lemma unfolds to the branch on which its opposite fails."),
    tree(root => lemma ? branch(root, lemma) : root.append(row([last, []]))),
    ...list(names, meanings),
  ];
}

function trace({ note, formulas, nodes }) {
  const added = place => nodes[place].adds.map(it => formulas[it]).join(", ");
  // Children come after their parents, so one pass backwards counts the answers below each node.
  const answers = new Array(nodes.length);
  for (let place = nodes.length - 1; place >= 0; place--) {
    const { action, next } = nodes[place];
    answers[place] = next.reduce((sum, it) => sum + answers[it], "answer" in action ? 1 : 0);
  }
  const row = place => {
    const { action: { rewrite, split, answer, refuted, leaf }, next } = nodes[place];
    if (answer) return make("div", "line", formula(answer, null, "answer"));
    if (leaf) return make("div", "line note", leaf);
    if (refuted) {
      const summary = line("summary", formula("⊥", null, "closed"), "by a tableau");
      return fold(summary, "inside", inside => inside.append(make("div", "", ...refutation(refuted))));
    }
    const result = next.length > 1 ? `${next.length} cases` : next.length ? added(next[0]) || "⊤" : "⊥";
    return line("div", formula(formulas[rewrite ? rewrite[1] : split]),
      rewrite ? ruleName(rewrite[0]) : make("span", "rule", "split"),
      formula(`gives ${result}`, null, next.length ? "" : "closed"), ...(rewrite ? conditions(rewrite[0]) : []));
  };
  const alternative = (place, number) => {
    const count = `${answers[place] || "no"} answer${answers[place] === 1 ? "" : "s"}`;
    const summary = line("summary", formula(`case ${number + 1}: ${added(place) || "⊤"}`),
      make("span", answers[place] ? "answer" : "", count));
    return fold(summary, "inside", inside => chain(inside, place));
  };
  const chain = (parent, first) => {
    const places = [first];
    while (nodes[places.at(-1)].next.length === 1) places.push(nodes[places.at(-1)].next[0]);
    paged(parent, places, row);
    paged(parent, nodes[places.at(-1)].next, alternative);
  };
  return [
    make("h3", "", `Rewriting, in ${nodes.length} step${nodes.length === 1 ? "" : "s"}`),
    make("p", "note", note),
    tree(root => nodes.length && chain(root, 0)),
  ];
}

function graph({ vertices, is_cut }) {
  const note = "An arrow leads from a member to its set, and a dashed one from a set to a term that holds it.";
  return [
    make("h3", "", "Membership graph"),
    make("p", "note", is_cut ? `${note} The model is large, and only a part of it is drawn.` : note),
    make("div", "graph", drawGraph(vertices)),
  ];
}

function part({ heading, verdict, standing, meaning, source, sections }, place) {
  const summary = make("summary", "", heading, make("span", `verdict ${standing}`, verdict));
  const details = fold(summary, "", inside => {
    inside.append(source ? make("pre", "", source) : "", make("p", "", meaning));
    paged(inside, sections, it => make("section", "", ...({ list, graph, refutation, trace })[it.kind](it)));
  });
  details.className = "part";
  if (place < 10) details.unfold();
  return details;
}

function rules() {
  const rows = Object.entries(data.rules).flatMap(([name, rule]) => rule.figures.map(figure => [name, figure]));
  const details = fold(make("summary", "", "Rules used"), "", inside =>
    inside.append(list({ title: "", joint: ":", rows })[1]));
  details.className = "part";
  return rows.length ? details : "";
}

document.title = `${data.problem} · Syllog`;
document.querySelector("main").append(
  make("h1", "", data.problem),
  make("p", "note", "Syllog's checker replayed the certificate before this page was written. The page itself proves nothing."),
  paged(make("div", ""), data.parts, part),
  rules());
