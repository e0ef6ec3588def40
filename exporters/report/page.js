
/* The list of checks and the pane of details. */
(() => {
  const ROWS_AT_ONCE = 200;
  const byId = (id) => document.getElementById(id);
  const { shared, forms, words, estimateHeadings, ...data } = JSON.parse(byId("data").textContent);

  const elements = new Map(data.elements.map(([name, kind, parent, sources, headings, values]) =>
    [name, { name, kind: shared[kind], parent, sources, headings, values, checks: [] }]));
  const checks = data.checks.map(([element, about, use, comparison, notes, estimates, sheet, basis], number) => {
    const [name, clause, tone, verdict] = shared[about];
    const check = { number, element, name, clause, tone, verdict, use, comparison, notes, estimates, sheet, basis };
    elements.get(element)?.checks.push(check);
    return check;
  });
  const plans = [...document.querySelectorAll(".plan")].map((svg) => new PlanView(svg, showElement));
  let filter = "all", matches = checks, listed = 0;

  function make(tag, className, ...children) {
    const node = document.createElement(tag);
    if (className) node.className = className;
    node.append(...children);
    return node;
  }

  function table(headings, rows) {
    const head = headings ? [make("thead", "", make("tr", "", ...headings.map((h) => make("th", "", h))))] : [];
    return make("div", "table", make("table", "", ...head, make("tbody", "", ...rows)));
  }

  const plainRow = (cells) => make("tr", "", ...cells.map((cell) => make("td", "", cell)));

  function checkRow(check, withElement) {
    const row = plainRow(withElement ? [check.element, check.name] : [check.name]);
    row.append(make("td", "number", check.use), make("td", `status ${check.tone}`, check.verdict));
    row.dataset.check = check.number;
    row.tabIndex = 0;
    return row;
  }

  function elementLink(name) {
    const link = make("button", "link", `${elements.get(name)?.kind ?? ""} ${name}`);
    link.addEventListener("click", () => showElement(name));
    return link;
  }

  /** The forms are the page's own markup, and what fills their slots is escaped already. */
  function working(sheet) {
    const node = make("div", "working");
    node.innerHTML = shared[sheet].map((step) => {
      const fillings = shared[step].split("\t");
      return forms[fillings[0]].replace(/\{(\d+)\}/g, (_, slot) => fillings[Number(slot)]);
    }).join("");
    return node;
  }

  function folded([title, sheet]) {
    const node = make("details", "", make("summary", "", title));
    node.addEventListener("toggle", () => node.append(working(sheet)), { once: true });
    return node;
  }

  function showDetail(name, parts) {
    byId("detail").replaceChildren(...parts);
    byId("detail").scrollTop = 0;
    for (const plan of plans) plan.choose(name);
  }

  function showElement(name) {
    const element = elements.get(name);
    if (!element) return;
    const parts = [make("h3", "", `${element.kind} ${name}`)];
    if (element.sources) parts.push(make("p", "aside", `${words.sources} ${element.sources}`));
    for (let owner = element; owner; owner = elements.get(owner.parent)) {
      if (owner !== element) parts.push(make("h4", "", `${words.part_of} `, elementLink(owner.name)));
      if (owner.checks.length) parts.push(table(null, owner.checks.map((check) => checkRow(check, false))));
      else if (owner === element) parts.push(make("p", "", words.no_checks));
    }
    const values = shared[element.values];
    if (values.length) {
      parts.push(make("h4", "", words.quantities));
      parts.push(table(null, shared[element.headings].map((heading, n) => plainRow([heading, values[n]]))));
    }
    const figures = [...document.querySelectorAll(".figures figure")].filter((f) => f.dataset.of === name);
    showDetail(name, [...parts, ...figures.map((figure) => figure.cloneNode(true))]);
  }

  function showCheck(check) {
    const parts = [
      make("h3", "", `${check.name}: `, elementLink(check.element)),
      make("p", "aside", check.clause),
      make("p", `verdict ${check.tone}`, shared[check.comparison]),
      ...shared[check.notes].map(([lead, text]) => make("p", "", make("b", "", lead), ` ${text}`)),
    ];
    const estimates = shared[check.estimates], basis = shared[check.basis];
    if (estimates.length > 1) parts.push(table(estimateHeadings, estimates.map(plainRow)));
    if (shared[check.sheet].length) parts.push(make("h4", "", words.working), working(check.sheet));
    if (basis.length) parts.push(make("h4", "", words.basis), ...basis.map((n) => folded(shared[n])));
    showDetail(check.element, parts);
    for (const row of byId("list").querySelectorAll("tbody tr")) {
      row.classList.toggle("chosen", Number(row.dataset.check) === check.number);
    }
    const holds = (plan) => plan?.nodes.has(check.element);
    if (!holds(currentPlan()) && plans.some(holds)) showPlan(plans.findIndex(holds));
    currentPlan()?.reveal(check.element);
  }

  const currentPlan = () => plans[byId("storey").selectedIndex];

  function showPlan(number) {
    byId("storey").selectedIndex = number;
    plans.forEach((plan, n) => plan.svg.toggleAttribute("hidden", n !== number));
    plans[number].show();
  }

  function listMore() {
    const rows = matches.slice(listed, listed + ROWS_AT_ONCE).map((check) => checkRow(check, true));
    byId("list").querySelector("tbody").append(...rows);
    listed += rows.length;
    byId("more").hidden = listed === matches.length;
    byId("more").textContent = `${words.more} (${matches.length - listed})`;
  }

  function applyFilter() {
    const sought = byId("search").value.trim().toLowerCase();
    const has = (text) => text.toLowerCase().includes(sought);
    matches = checks.filter((c) => (filter === "all" || c.tone === filter) && has(`${c.element} ${c.name}`));
    listed = 0;
    byId("list").querySelector("tbody").replaceChildren();
    listMore();
    const names = new Set(matches.map((check) => check.element));
    const isWanted = (name, status) => names.has(name) || (["all", status].includes(filter) && has(name));
    for (const plan of plans) plan.dimAllBut(isWanted);
  }

  function openRow(event) {
    const row = event.target.closest("tr[data-check]");
    if (!row) return;
    const outside = !row.closest("#explorer");
    showCheck(checks[row.dataset.check]);
    if (outside) byId("explorer").scrollIntoView();
  }

  document.addEventListener("click", openRow);
  document.addEventListener("keydown", (event) => event.key === "Enter" && openRow(event));
  for (const button of byId("filters").children) {
    button.addEventListener("click", () => {
      filter = button.dataset.filter;
      for (const other of byId("filters").children) other.setAttribute("aria-pressed", other === button);
      applyFilter();
    });
  }
  byId("search").addEventListener("input", applyFilter);
  byId("more").addEventListener("click", listMore);
  byId("storey").addEventListener("change", () => showPlan(byId("storey").selectedIndex));
  byId("zoom-in").addEventListener("click", () => currentPlan().zoom(1.6));
  byId("zoom-out").addEventListener("click", () => currentPlan().zoom(1 / 1.6));
  byId("zoom-fit").addEventListener("click", () => currentPlan().show(currentPlan().whole));
  window.addEventListener("resize", () => currentPlan()?.show());

  byId("explorer").hidden = false;
  byId("plans").hidden = !plans.length;
  if (plans.length) showPlan(0);
  listMore();
  if (checks.length) showCheck(checks[0]);
  else byId("detail").append(make("p", "aside", words.choose));
})();
