// Draws a membership graph: a column for each rank, and an arrow from a member to its set.

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function clipped(text, length) {
  const letters = [...text];
  return letters.length > length ? letters.slice(0, length - 1).join("") + "…" : text;
}

// Gives each vertex a box. An edge that skips a column has a gap of its own there, so it crosses no box.
function layOut(vertices) {
  const [LETTER, HEIGHT, GAP, MARGIN] = [7.3, 24, 90, 16];
  const boxes = vertices.map(vertex => {
    const names = clipped(vertex.names.join(", "), 32);
    const label = (names && (vertex.is_set ? ": " : " = ")) + clipped(vertex.label, 36);
    return { vertex, names, label, width: [...(names + label)].length * LETTER + 16, room: HEIGHT + 10, near: [] };
  });
  const columns = [];
  const enter = (box, rank) => (columns[rank] ??= []).push(box);
  boxes.forEach(box => enter(box, box.vertex.rank));
  const edges = boxes.flatMap(whole => whole.vertex.parts.map(part => {
    const route = [boxes[part]];
    for (let rank = route[0].vertex.rank + 1; rank < whole.vertex.rank; rank++) {
      // Edges from one member share their gaps.
      const gaps = (route[0].gaps ??= []);
      if (!gaps[rank]) enter(gaps[rank] = { room: 12, near: [] }, rank);
      route.push(gaps[rank]);
    }
    route.push(whole);
    route.slice(1).forEach((box, place) => { box.near.push(route[place]); route[place].near.push(box); });
    return route;
  }));

  const tall = column => column.reduce((sum, box) => sum + box.room, 0);
  const height = Math.max(...columns.map(tall)) + MARGIN;
  const stack = column => column.reduce((top, box) => {
    box.y = top + box.room / 2;
    return top + box.room;
  }, (height - tall(column)) / 2);
  const pull = box => box.near.length ? box.near.reduce((sum, it) => sum + it.y, 0) / box.near.length : height;
  columns.forEach(stack);
  for (let sweep = 0; sweep < 4; sweep++) {
    columns.forEach(column => stack(column.sort((a, b) => pull(a) - pull(b))));
  }
  const end = columns.reduce((x, column) => {
    const width = Math.max(...column.map(box => box.width ?? 0));
    column.forEach(box => Object.assign(box, { x, width }));
    return x + width + GAP;
  }, MARGIN);
  return { boxes, edges, width: end - GAP + MARGIN, height, boxHeight: HEIGHT };
}

let drawings = 0;

function drawGraph(vertices) {
  const { boxes, edges, width, height, boxHeight } = layOut(vertices);
  const id = `arrow${drawings++}`;
  const arrow = shape("marker",
    { id, refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse", orient: "auto" },
    shape("path", { d: "M0,0 L8,4 L0,8 z" }));
  const paths = edges.map(route => {
    const curves = route.slice(1).map((to, place) => {
      const from = route[place], start = from.x + from.width, middle = (start + to.x) / 2;
      return `${place ? "L" : "M"}${start},${from.y} C${middle},${from.y} ${middle},${to.y} ${to.x},${to.y}`;
    });
    const kind = route.at(-1).vertex.is_set ? "edge" : "edge holds";
    return shape("path", { class: kind, d: curves.join(" "), "marker-end": `url(#${id})` });
  });
  const groups = boxes.map(box => {
    const { vertex, x, y } = box;
    const group = shape("g", { class: vertex.is_set ? "set" : "element" },
      shape("title", {}, [...vertex.names, vertex.label].join("\n")),
      shape("rect", { x, y: y - boxHeight / 2, width: box.width, height: boxHeight, rx: vertex.is_set ? 12 : 2 }),
      shape("text", { x: x + 8, y: y + 4 }, shape("tspan", { class: "names" }, box.names), box.label));
    const light = isLit => () =>
      edges.forEach((route, place) => paths[place].classList.toggle("lit", isLit && route.includes(box)));
    group.addEventListener("pointerenter", light(true));
    group.addEventListener("pointerleave", light(false));
    return group;
  });
  return shape("svg", { width, height, role: "img", "aria-label": "Membership graph" }, arrow, ...paths, ...groups);
}
